package jarward.model.io;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

import java.net.URI;

@Mockup(value = "java.nio.file.{Paths,FileSystem,FileSystems}", rest = Rest.INERT)
public class FileSystemMockup {
    public static Object get(URI uri) {
        return PathMockup.of(uri);
    }

    public static Object get(String first, String[] more) {
        return PathMockup.of(first, more);
    }

    public Object getPath(String first, String[] more) {
        return PathMockup.of(first, more);
    }

    public String getSeparator() {
        return "/";
    }
}
