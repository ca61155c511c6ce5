package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(value = "javax.xml.xpath.XPathExpression", rest = Rest.PURE)
public class XPathExpressionMockup {
    public Object evaluate(Object document, Object type) {
        return Flow.either(document, Flow.unknown("java.lang.Object", document));
    }
}
