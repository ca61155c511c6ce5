package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.Units;

import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;

import java.io.File;

@Mockup(
        value = {
            "javax.xml.parsers.{SAXParserFactory,SAXParser}",
            "org.xml.sax.{XMLReader,helpers.XMLReaderFactory}"
        },
        rest = Rest.INERT)
public class SaxMockup extends ConfiguredMockup {
    private ContentHandler handler = null;

    @Named({
        "newInstance",
        "newDefaultInstance",
        "newNSInstance",
        "newDefaultNSInstance",
        "createXMLReader"
    })
    public static Object newInstance() {
        return new SaxMockup();
    }

    @Named({"newInstance", "newNSInstance"})
    public static Object newInstance(String name, Object loader) {
        return newInstance();
    }

    public static Object createXMLReader(String name) {
        return newInstance();
    }

    public Object newSAXParser() {
        return configure(this, new SaxMockup());
    }

    public Object getXMLReader() {
        return this;
    }

    public void setContentHandler(ContentHandler handler) {
        this.handler = handler;
    }

    public Object getContentHandler() {
        return handler;
    }

    public void parse(Object document) throws SAXException {
        report(read(this, document), handler);
    }

    public void parse(String location) throws SAXException {
        report(fetch(this, location), handler);
    }

    public void parse(Object document, Object handler) throws SAXException {
        report(read(this, document), Flow.as(handler));
    }

    public void parse(Object document, Object handler, String location) throws SAXException {
        parse(document, handler);
    }

    public void parse(String location, Object handler) throws SAXException {
        report(fetch(this, location), Flow.as(handler));
    }

    public void parse(File file, Object handler) throws SAXException {
        report(fetch(this, file), Flow.as(handler));
    }

    private static void report(String text, ContentHandler handler) throws SAXException {
        if (handler == null) {
            return;
        }
        handler.startDocument();
        while (Flow.maybe()) {
            switch (Flow.number()) {
                case 0 ->
                        handler.startElement(
                                text, text, text, Flow.unknown("org.xml.sax.Attributes", text));
                case 1 -> handler.characters(Units.chars(text), Flow.number(), Flow.number());
                case 2 -> handler.processingInstruction(text, text);
                default -> handler.endElement(text, text, text);
            }
        }
        handler.endDocument();
    }
}
