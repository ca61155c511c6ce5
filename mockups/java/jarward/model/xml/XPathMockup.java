package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import org.xml.sax.InputSource;

/** A result comes from the document, not from the expression. */
@Mockup(value = "javax.xml.xpath.{XPath,XPathFactory}", rest = Rest.INERT)
public class XPathMockup {
    public String evaluate(String expression, Object document) {
        return Text.rearranged(document);
    }

    public Object evaluateExpression(String expression, Object document) {
        return Flow.unknown("java.lang.Object", document);
    }

    @Named({"evaluate", "evaluateExpression"})
    public Object evaluate(String expression, Object document, Object type) {
        return Flow.either(document, Flow.unknown("java.lang.Object", document));
    }

    @Named({"evaluate", "evaluateExpression"})
    public Object evaluate(String expression, InputSource source) {
        return XPathExpressionMockup.parsed(source);
    }

    @Named({"evaluate", "evaluateExpression"})
    public Object evaluate(String expression, InputSource source, Object type) {
        return XPathExpressionMockup.parsed(source);
    }
}
