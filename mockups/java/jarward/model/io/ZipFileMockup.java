package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** An archive on disk. What it holds is not the name of the file or of the entry. */
@Mockup(
        value = {"java.util.zip.ZipFile", "java.util.jar.JarFile"},
        rest = Rest.PURE)
public class ZipFileMockup {
    public Object getInputStream(Object entry) {
        return Flow.unknown("java.io.InputStream", null);
    }
}
