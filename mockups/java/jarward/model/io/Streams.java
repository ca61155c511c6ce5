package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;

/** Moves text in and out of streams, readers and writers, which may be the application's. */
public final class Streams {
    private Streams() {}

    /** A new stream or reader of the text. */
    public static <T> T holding(String text) {
        return Flow.as(new InputMockup(text));
    }

    /** A new stream of a file in the application's archive. */
    public static Object resource() {
        InputMockup input = new InputMockup();
        input.resource = true;
        return input;
    }

    public static boolean isResource(Object input) {
        return Flow.<InputMockup>as(input).resource;
    }

    /** Any text that can be read from the stream. */
    public static String drain(InputStream source) throws IOException {
        return Text.rearranged(Text.ofUnit(source.read()));
    }

    /** Any text that can be read from the reader. */
    public static String drain(Reader source) throws IOException {
        return Text.rearranged(Text.ofUnit(source.read()));
    }

    /** Writes to any stream or writer. */
    public static void send(Object output, String text) {
        Flow.<OutputMockup>as(output).takeText(text);
    }
}
