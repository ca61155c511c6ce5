package jarward.model.xml;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import java.io.File;

@Mockup(value = "javax.xml.parsers.{DocumentBuilderFactory,DocumentBuilder}", rest = Rest.INERT)
public class DocumentBuilderMockup extends FactoryMockup {
    @Named({"newInstance", "newDefaultInstance", "newNSInstance", "newDefaultNSInstance"})
    public static Object newInstance() {
        return new DocumentBuilderMockup();
    }

    @Named({"newInstance", "newNSInstance"})
    public static Object newInstance(String name, Object loader) {
        return newInstance();
    }

    public Object newDocumentBuilder() {
        return configure(this, new DocumentBuilderMockup());
    }

    public Object newDocument() {
        return new NodeMockup(Text.unknown());
    }

    public Object parse(Object document) {
        return new NodeMockup(read(this, document));
    }

    public Object parse(Object document, String location) {
        return parse(document);
    }

    public Object parse(String location) {
        return new NodeMockup(fetch(this, location));
    }

    public Object parse(File file) {
        return new NodeMockup(open(this, file));
    }
}
