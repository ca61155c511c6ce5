package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** Has the interface of StAX but reads JSON, which has no entities. */
@Mockup(
        value = {
            "org.codehaus.jettison.AbstractXMLInputFactory",
            "org.codehaus.jettison.{mapped.MappedXMLInputFactory,badgerfish.BadgerFishXMLInputFactory}"
        },
        rest = Rest.PURE)
public class JettisonMockup {
    public Object createXMLStreamReader(Object document) {
        return Flow.unknown("javax.xml.stream.XMLStreamReader", document);
    }

    public Object createXMLStreamReader(Object documentOrLocation, Object encodingOrDocument) {
        return createXMLStreamReader(Flow.either(documentOrLocation, encodingOrDocument));
    }
}
