package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

import java.io.File;
import java.net.URL;

/** The readers of dom4j, JDOM and Commons Digester. */
@Mockup(
        value = {
            "org.dom4j.io.SAXReader",
            "org.{jdom,jdom2}.input.SAXBuilder",
            "org.apache.commons.{digester,digester3}.Digester"
        },
        rest = Rest.INERT)
public class TreeReaderMockup extends ConfiguredMockup {
    public TreeReaderMockup() {}

    public TreeReaderMockup(boolean validates) {}

    public TreeReaderMockup(Object setting) {}

    public TreeReaderMockup(Object setting, boolean validates) {}

    public TreeReaderMockup(org.xml.sax.XMLReader parser) {
        state = Flow.<ConfiguredMockup>as(parser).state;
    }

    public TreeReaderMockup(javax.xml.parsers.SAXParser parser) {
        state = Flow.<ConfiguredMockup>as(parser).state;
    }

    public static Object createDefault() {
        TreeReaderMockup reader = new TreeReaderMockup();
        reader.setFeature("http://xml.org/sax/features/external-general-entities", false);
        reader.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        return reader;
    }

    @Named({"read", "build", "parse"})
    public Object build(Object document) {
        return Flow.unknown("java.lang.Object", read(this, document));
    }

    @Named({"read", "build", "parse"})
    public Object build(Object document, String location) {
        return build(document);
    }

    @Named({"read", "build", "parse"})
    public Object build(String location) {
        return Flow.unknown("java.lang.Object", fetch(this, location));
    }

    @Named({"read", "build", "parse"})
    public Object build(File file) {
        return build(file.getPath());
    }

    @Named({"read", "build", "parse"})
    public Object build(URL location) {
        return build(location.toString());
    }
}
