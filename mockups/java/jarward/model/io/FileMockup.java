package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.net.Addresses;

import java.io.File;
import java.io.FileFilter;
import java.io.FilenameFilter;
import java.net.URI;

/** Its text is the path. */
@Mockup(value = "java.io.File", text = true, rest = Rest.INERT)
public class FileMockup {
    public static final String separator = "/";
    public static final char separatorChar = '/';

    public FileMockup(Object path) {
        Text.become(this, Text.of(path));
    }

    public FileMockup(URI uri) {
        Text.become(this, Text.decoded(uri));
    }

    public FileMockup(Object parent, String child) {
        Text.become(this, Text.of(parent) + "/" + child);
    }

    public static Object createTempFile(String prefix, String suffix) {
        return createTempFile(prefix, suffix, Text.unknown());
    }

    public static Object createTempFile(String prefix, String suffix, Object folder) {
        return new FileMockup(folder, prefix + Text.unknown() + suffix);
    }

    @Named({"getPath", "toString"})
    public String getPath() {
        return Flow.as(this);
    }

    @Named({"getAbsolutePath", "getCanonicalPath"})
    public String getAbsolutePath() {
        return Text.alike(this);
    }

    @Named({"getAbsoluteFile", "getCanonicalFile"})
    public Object getAbsoluteFile() {
        return new FileMockup(Text.alike(this));
    }

    public String getName() {
        return Text.rearranged(this);
    }

    public String getParent() {
        return Flow.either(Text.alike(this), null);
    }

    public Object getParentFile() {
        return Flow.either(new FileMockup(Text.alike(this)), null);
    }

    public Object toPath() {
        return new PathMockup(Flow.as(this));
    }

    public Object toURI() {
        return Addresses.uri("file:" + Flow.<String>as(this));
    }

    public Object toURL() {
        return Addresses.url("file:" + Flow.<String>as(this));
    }

    public Object listFiles() {
        return Elements.fill(new File[Flow.number()], child());
    }

    public Object listFiles(FileFilter filter) {
        while (Flow.maybe()) {
            filter.accept(child());
        }
        return listFiles();
    }

    public Object listFiles(FilenameFilter filter) {
        while (Flow.maybe()) {
            filter.accept(Flow.as(this), Text.unknown());
        }
        return listFiles();
    }

    private File child() {
        return Flow.as(new FileMockup(this, Text.unknown()));
    }
}
