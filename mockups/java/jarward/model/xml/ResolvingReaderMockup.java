package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Events;
import javax.xml.XMLConstants;

/** The readers of dom4j and Digester. They open entities themselves, which no limit on access prevents. */
@Mockup(value = {"org.dom4j.io.SAXReader", "org.apache.commons.{digester,digester3}.Digester"}, rest = Rest.INERT)
public class ResolvingReaderMockup extends TreeReaderMockup {
    public ResolvingReaderMockup() {}

    public ResolvingReaderMockup(boolean validates) {
        super(validates);
    }

    public ResolvingReaderMockup(Object setting) {}

    public ResolvingReaderMockup(Object setting, boolean validates) {
        super(validates);
    }

    public ResolvingReaderMockup(org.xml.sax.XMLReader parser) {
        state = Flow.<ConfiguredMockup>as(parser).state + anyAccess();
    }

    public ResolvingReaderMockup(javax.xml.parsers.SAXParser parser) {
        state = Flow.<ConfiguredMockup>as(parser).state + anyAccess();
    }

    public static Object createDefault() {
        ResolvingReaderMockup reader = new ResolvingReaderMockup();
        reader.setFeature(GENERAL_ENTITIES, false);
        reader.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        reader.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        return reader;
    }

    @Override
    public void setProperty(String name, Object value) {
        state = state + Events.xmlProperty(name, value) + anyAccess();
    }

    private static String anyAccess() {
        return Events.xmlProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "all");
    }
}
