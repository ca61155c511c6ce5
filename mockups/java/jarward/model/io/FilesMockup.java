package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.Units;
import jarward.model.util.StreamMockup;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * What a file holds is no input. Paths that are returned lie at or below the one that was given.
 */
@Mockup(value = "java.nio.file.Files", rest = Rest.INERT)
public class FilesMockup {
    @Named({
        "createFile",
        "createDirectory",
        "createDirectories",
        "setPosixFilePermissions",
        "setLastModifiedTime",
        "setOwner"
    })
    public static Object createFile(Path file, Object setting) {
        return file;
    }

    @Named({"write", "writeString", "createSymbolicLink"})
    public static Object write(Path file, Object content, Object options) {
        return file;
    }

    @Named({"write", "writeString"})
    public static Object write(Path file, Object content, Object charset, Object options) {
        return file;
    }

    @Named({"copy", "move"})
    public static Object copy(Path source, Path destination, Object options) {
        return destination;
    }

    public static int copy(Path source, OutputStream output) {
        Streams.send(output, Text.unknown());
        return Flow.number();
    }

    public static Object createTempFile(String prefix, String suffix, Object attributes) {
        return createTempFile(Text.unknown(), prefix, suffix, attributes);
    }

    public static Object createTempFile(
            Object folder, String prefix, String suffix, Object attributes) {
        return new PathMockup(Text.of(folder) + "/" + prefix + Text.unknown() + suffix);
    }

    public static Object createTempDirectory(String prefix, Object attributes) {
        return createTempFile(prefix, "", attributes);
    }

    public static Object createTempDirectory(Path folder, String prefix, Object attributes) {
        return createTempFile(folder, prefix, "", attributes);
    }

    public static Object list(Path folder) {
        return new StreamMockup(folder.resolve(Text.unknown()));
    }

    public static Object walk(Path folder, Object options) {
        return list(folder);
    }

    public static Object walk(Path folder, int depth, Object options) {
        return list(folder);
    }

    public static Object newDirectoryStream(Path folder) {
        return Elements.collection(folder.resolve(Text.unknown()));
    }

    public static Object newDirectoryStream(Path folder, String glob) {
        return newDirectoryStream(folder);
    }

    public static String readString(Path file) throws IOException {
        open(file);
        return Text.unknown();
    }

    public static String readString(Path file, Object charset) throws IOException {
        return readString(file);
    }

    public static byte[] readAllBytes(Path file) throws IOException {
        return Units.bytes(readString(file));
    }

    public static Object readAllLines(Path file) throws IOException {
        return Elements.collection(readString(file));
    }

    public static Object readAllLines(Path file, Object charset) throws IOException {
        return readAllLines(file);
    }

    @Named({"newInputStream", "newBufferedReader"})
    public static Object newInputStream(Path file, Object options) throws IOException {
        return Streams.holding(readString(file));
    }

    public static Object newBufferedReader(Path file) throws IOException {
        return Streams.holding(readString(file));
    }

    public static void delete(Path file) throws IOException {
        open(file);
    }

    /** The failure names the file. */
    private static void open(Path file) throws IOException {
        if (Flow.maybe()) {
            throw new NoSuchFileException(Text.of(file));
        }
    }
}
