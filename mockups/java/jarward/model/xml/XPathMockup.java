package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

import org.xml.sax.InputSource;

/** A result comes from the document, not from the expression. */
@Mockup(value = "javax.xml.xpath.{XPath,XPathFactory}", rest = Rest.INERT)
public class XPathMockup {
    public String evaluate(String expression, Object document) {
        return Text.rearranged(document);
    }

    public Object evaluate(String expression, Object document, Object type) {
        return Flow.either(document, Flow.unknown("java.lang.Object", document));
    }

    /** A source is parsed with the default settings. */
    public String evaluate(String expression, InputSource source) {
        return ConfiguredMockup.read(new ConfiguredMockup(), source);
    }

    public Object evaluate(String expression, InputSource source, Object type) {
        return Flow.unknown("java.lang.Object", evaluate(expression, source));
    }

    public Object evaluateExpression(String expression, Object document, Object type) {
        return evaluate(expression, document, type);
    }
}
