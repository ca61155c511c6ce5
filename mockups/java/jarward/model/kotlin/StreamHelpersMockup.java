package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.model.Elements;
import jarward.model.io.Streams;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;

@Mockup("kotlin.io.{TextStreamsKt,ByteStreamsKt}")
public class StreamHelpersMockup {
    public static String readText(Reader reader) throws IOException {
        return Streams.drain(reader);
    }

    @Named({"readLines", "lineSequence"})
    public static Object readLines(Object reader) throws IOException {
        return Elements.collection(readText((Reader) reader));
    }

    public static void forEachLine(Reader reader, Object action) throws IOException {
        while (Flow.maybe()) {
            Flow.call(action, "invoke", readText(reader));
        }
    }

    public static byte[] readBytes(InputStream input) throws IOException {
        return input.readAllBytes();
    }

    public static int copyTo(Object input, Object output, int size) throws IOException {
        Streams.send(output, Streams.drain((InputStream) input));
        return Flow.number();
    }

    public static int copyTo$default(
            Object input, Object output, int size, int omitted, Object marker) throws IOException {
        return copyTo(input, output, size);
    }
}
