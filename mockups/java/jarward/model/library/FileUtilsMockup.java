package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.io.FileMockup;

import java.io.File;

@Mockup(
        value = {
            "org.apache.commons.io.FileUtils",
            "com.google.common.io.Files",
            "kotlin.io.FilesKt"
        },
        rest = Rest.INERT)
public class FileUtilsMockup {
    public static Object getFile(String[] names) {
        return new FileMockup(Elements.joined("/", Slots.any(names)));
    }

    public static Object getFile(File folder, String[] names) {
        return new FileMockup(folder, Elements.joined("/", Slots.any(names)));
    }

    @Named({"resolve", "resolveSibling"})
    public static Object resolve(File folder, Object name) {
        return new FileMockup(folder, Text.of(name));
    }

    @Named({"normalize", "simplifyPath"})
    public static Object normalize(Object path) {
        return Text.alike(path);
    }

    @Named({"getExtension", "getFileExtension", "getNameWithoutExtension", "toFile"})
    public static Object getExtension(Object path) {
        return Text.rearranged(path);
    }

    public static Object listFiles(File folder, Object filter, boolean recursive) {
        return Elements.collection(resolve(folder, Text.unknown()));
    }
}
