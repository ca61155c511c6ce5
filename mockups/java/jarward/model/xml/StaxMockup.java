package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

@Mockup(value = "javax.xml.stream.XMLInputFactory", rest = Rest.INERT)
public class StaxMockup extends ConfiguredMockup {
    @Named({"newInstance", "newFactory", "newDefaultFactory"})
    public static Object newInstance() {
        return new StaxMockup();
    }

    @Named({"newInstance", "newFactory"})
    public static Object newInstance(String name, Object loader) {
        return newInstance();
    }

    public Object createXMLStreamReader(Object document) {
        return Flow.unknown("javax.xml.stream.XMLStreamReader", read(this, document));
    }

    public Object createXMLStreamReader(Object document, String encoding) {
        return createXMLStreamReader(document);
    }

    public Object createXMLStreamReader(String location, Object document) {
        return createXMLStreamReader(document);
    }

    public Object createXMLEventReader(Object document) {
        return Flow.unknown("javax.xml.stream.XMLEventReader", read(this, document));
    }

    public Object createXMLEventReader(Object document, String encoding) {
        return createXMLEventReader(document);
    }

    public Object createXMLEventReader(String location, Object document) {
        return createXMLEventReader(document);
    }

    /** The document was parsed by the factory of the reader. */
    public Object createXMLEventReader(javax.xml.stream.XMLStreamReader reader) {
        return Flow.unknown("javax.xml.stream.XMLEventReader", reader);
    }

    public Object createFilteredReader(Object reader, Object filter) {
        return reader;
    }
}
