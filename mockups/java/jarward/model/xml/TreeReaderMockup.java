package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import java.io.File;
import java.net.URL;

/** The builders of JDOM. */
@Mockup(value = "org.{jdom,jdom2}.input.SAXBuilder", rest = Rest.INERT)
public class TreeReaderMockup extends ConfiguredMockup {
    public TreeReaderMockup() {}

    public TreeReaderMockup(boolean validates) {
        setValidating(validates);
    }

    public TreeReaderMockup(Object setting) {}

    public TreeReaderMockup(Object setting, boolean validates) {
        setValidating(validates);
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
        return Flow.unknown("java.lang.Object", open(this, file));
    }

    @Named({"read", "build", "parse"})
    public Object build(URL location) {
        return build(location.toString());
    }
}
