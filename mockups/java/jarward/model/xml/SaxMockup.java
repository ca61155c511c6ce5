package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Units;
import java.io.File;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;

/** A parser is its own reader. */
@Mockup(
        value = {"javax.xml.parsers.SAXParser", "org.xml.sax.{XMLReader,helpers.XMLReaderFactory}"},
        rest = Rest.INERT)
public class SaxMockup extends ConfiguredMockup {
    private final String initial;
    private ContentHandler handler = null;

    SaxMockup(String initial) {
        this.initial = initial;
        state = initial;
    }

    public static Object createXMLReader() {
        return new SaxMockup("");
    }

    public static Object createXMLReader(String name) {
        return createXMLReader();
    }

    public void reset() {
        state = initial;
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
        report(open(this, file), Flow.as(handler));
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
