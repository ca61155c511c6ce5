package jarward.model.xml;

import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;

/**
 * An XML factory or parser. Each setting appends a mark to its state, a parser starts with the
 * state of its factory, and guidelines judge the state when a document is read. Every setter is
 * spelt out, so that none makes a new factory escape before it is secured.
 */
@Mockup({})
public class ConfiguredMockup {
    String state = "";

    public void setFeature(String name, boolean on) {
        state = state + (on ? Events.xmlFeatureOn(name) : Events.xmlFeatureOff(name));
    }

    @Named({"setAttribute", "setProperty"})
    public void setProperty(String name, Object value) {
        state = state + Events.xmlProperty(name, value);
    }

    public void setExpandEntityReferences(boolean on) {
        setFeature("setExpandEntityReferences", on);
    }

    public void setXIncludeAware(boolean on) {
        setFeature("setXIncludeAware", on);
    }

    public void setValidating(boolean on) {
        setFeature("setValidating", on);
    }

    public void setExpandEntities(boolean on) {
        setFeature("setExpandEntities", on);
    }

    @Named({
        "setNamespaceAware",
        "setIgnoringComments",
        "setIgnoringElementContentWhitespace",
        "setCoalescing"
    })
    public void setNamespaceAware(boolean on) {}

    public void setEntityResolver(Object resolver) {
        setProperty("setEntityResolver", resolver);
    }

    public void setXMLResolver(Object resolver) {
        setProperty("setXMLResolver", resolver);
    }

    @Named({"setErrorHandler", "setErrorListener", "setSchema"})
    public void setErrorHandler(Object handler) {}

    /** Gives a new parser the state of its factory. */
    static Object configure(ConfiguredMockup factory, ConfiguredMockup parser) {
        parser.state = factory.state;
        return parser;
    }

    /** Reads a stream, a reader or a source, and returns any of its text. */
    static String read(ConfiguredMockup parser, Object document) {
        Events.xmlParsed(parser.state, document);
        return Text.decoded(document);
    }

    /** Reads the document at a location, which says nothing of its text. */
    static String fetch(ConfiguredMockup parser, Object location) {
        Events.xmlParsed(parser.state, location);
        return Text.unknown();
    }
}
