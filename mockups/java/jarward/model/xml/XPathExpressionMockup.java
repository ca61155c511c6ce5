package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import org.xml.sax.InputSource;

@Mockup(value = "javax.xml.xpath.XPathExpression", rest = Rest.PURE)
public class XPathExpressionMockup {
    @Named({"evaluate", "evaluateExpression"})
    public Object evaluate(Object document, Object type) {
        return Flow.either(document, Flow.unknown("java.lang.Object", document));
    }

    /** A source is parsed with the default settings, whatever those of the factory are. */
    @Named({"evaluate", "evaluateExpression"})
    public Object evaluate(InputSource source) {
        return parsed(source);
    }

    @Named({"evaluate", "evaluateExpression"})
    public Object evaluate(InputSource source, Object type) {
        return parsed(source);
    }

    static Object parsed(InputSource source) {
        return Flow.unknown("java.lang.Object", ConfiguredMockup.read(new ConfiguredMockup(), source));
    }
}
