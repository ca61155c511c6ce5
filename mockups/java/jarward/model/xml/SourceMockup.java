package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Events;

@Mockup(
        value = {
            "org.xml.sax.InputSource",
            "javax.xml.transform.{Source,stream.StreamSource,sax.SAXSource,dom.DOMSource,stax.StAXSource}"
        },
        nullable = true,
        rest = Rest.PURE)
public class SourceMockup {
    /**
     * The stream or location that is still to be parsed. A tree, or a source with its own parser,
     * has none.
     */
    CharSequence unparsed = "";

    public SourceMockup() {}

    public SourceMockup(Object document) {
        setByteStream(document);
    }

    public SourceMockup(String location) {
        Events.fetched(location);
        setByteStream(location);
    }

    public SourceMockup(Object document, String location) {
        setByteStream(document);
    }

    public SourceMockup(org.w3c.dom.Node tree) {
        setNode(tree);
    }

    public SourceMockup(org.w3c.dom.Node tree, String location) {
        setNode(tree);
    }

    public SourceMockup(javax.xml.stream.XMLStreamReader reader) {
        setNode(reader);
    }

    public SourceMockup(javax.xml.stream.XMLEventReader reader) {
        setNode(reader);
    }

    public SourceMockup(org.xml.sax.XMLReader parser, Object document) {
        setNode(ConfiguredMockup.read(Flow.as(parser), document));
    }

    @Named({
        "setByteStream",
        "setCharacterStream",
        "setInputStream",
        "setReader",
        "setInputSource",
        "setSystemId"
    })
    public void setByteStream(Object document) {
        unparsed = Flow.either(unparsed, Text.rearranged(document));
    }

    public void setNode(Object tree) {
        Slots.mix(this, tree);
    }

    /** Gives any text of a source. Only its unparsed part meets the parser that has these marks. */
    static String read(String state, Object source) {
        Events.xmlParsed(state, Flow.<SourceMockup>as(source).unparsed);
        return Text.decoded(source);
    }
}
