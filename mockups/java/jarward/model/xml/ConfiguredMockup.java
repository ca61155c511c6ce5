package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;
import javax.xml.stream.XMLResolver;
import org.xml.sax.EntityResolver;

/**
 * An XML factory or parser. Each setting appends a mark to its state, a parser starts with the
 * state of its factory, and guidelines judge the state when a document is read. Every setter is
 * spelt out, so that none makes a new factory escape before it is secured.
 */
@Mockup({})
public class ConfiguredMockup {
    static final String NO_DOCTYPE = "http://apache.org/xml/features/disallow-doctype-decl";
    static final String GENERAL_ENTITIES = "http://xml.org/sax/features/external-general-entities";

    String state = "";

    public void setFeature(String name, boolean on) {
        state = state + feature(name, on);
    }

    @Named({"setAttribute", "setProperty"})
    public void setProperty(String name, Object value) {
        state = state + Events.xmlProperty(name, value);
    }

    public void setXIncludeAware(boolean on) {
        state = state + feature("http://apache.org/xml/features/xinclude", on);
    }

    @Named({"setValidating", "setValidation"})
    public void setValidating(boolean on) {
        state = state + feature("http://xml.org/sax/features/validation", on);
    }

    public void setExpandEntities(boolean on) {
        state = state + feature(GENERAL_ENTITIES, on);
    }

    public void setExpandEntityReferences(boolean on) {
        state = state + feature("setExpandEntityReferences", on);
    }

    @Named({
        "setNamespaceAware",
        "setIgnoringComments",
        "setIgnoringElementContentWhitespace",
        "setCoalescing"
    })
    public void setNamespaceAware(boolean on) {}

    public void setEntityResolver(EntityResolver resolver) throws Exception {
        String address = Events.xmlAddress();
        boolean answers = resolver != null && Flow.maybe();
        resolveWith(resolver, answers ? resolver.resolveEntity(address, address) : "");
    }

    public void setXMLResolver(XMLResolver resolver) throws Exception {
        String address = Events.xmlAddress();
        boolean answers = resolver != null && Flow.maybe();
        resolveWith(resolver, answers ? resolver.resolveEntity(address, address, address, address) : "");
    }

    /** With no resolver, or with null for an answer, the parser fetches the entity itself. */
    private void resolveWith(Object resolver, Object answer) {
        state = state + Events.xmlResolver(Text.contents(resolver) + Text.contents(answer));
    }

    @Named({"setErrorHandler", "setErrorListener", "setSchema"})
    public void setErrorHandler(Object handler) {}

    static String feature(String name, boolean on) {
        return on ? Events.xmlFeatureOn(name) : Events.xmlFeatureOff(name);
    }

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

    /** Reads a file, whose name says nothing of its text. */
    static String open(ConfiguredMockup parser, Object file) {
        Events.xmlParsed(parser.state, file);
        return Text.unknown();
    }

    /** Reads the document at a URL, or at a path in its place. */
    static String fetch(ConfiguredMockup parser, String location) {
        Events.fetched(location);
        return open(parser, location);
    }
}
