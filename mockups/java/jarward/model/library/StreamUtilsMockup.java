package jarward.model.library;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.Units;
import jarward.model.io.Streams;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;

/** The helpers of commons-io, Guava and Spring that read and copy streams. */
@Mockup({
    "org.apache.commons.io.IOUtils",
    "com.google.common.io.{ByteStreams,CharStreams}",
    "org.springframework.util.{StreamUtils,FileCopyUtils}"
})
public class StreamUtilsMockup {
    @Named({"toString", "copyToString"})
    public static String toString(Object source) {
        return Text.rearranged(source);
    }

    @Named({"toString", "copyToString"})
    public static String toString(Reader source) throws IOException {
        return Streams.drain(source);
    }

    public static String toString(InputStream source) throws IOException {
        return Streams.drain(source);
    }

    @Named({"toString", "copyToString"})
    public static String toString(InputStream source, Object charset) throws IOException {
        return Streams.drain(source);
    }

    public static String toString(URL location) {
        return Text.unknown();
    }

    public static String toString(URI location) {
        return Text.unknown();
    }

    public static String toString(URL location, Object charset) {
        return Text.unknown();
    }

    public static String toString(URI location, Object charset) {
        return Text.unknown();
    }

    @Named({"toByteArray", "copyToByteArray"})
    public static byte[] toByteArray(InputStream source) throws IOException {
        return Units.bytes(toString(source));
    }

    public static Object readLines(Object source) {
        return Elements.collection(toString(source));
    }

    public static Object readLines(InputStream source, Object charset) throws IOException {
        return Elements.collection(toString(source));
    }

    public static Object toInputStream(Object text) {
        return Streams.holding(Text.of(text));
    }

    public static Object toInputStream(Object text, Object charset) {
        return toInputStream(text);
    }

    @Named({"read", "readFully"})
    public static int read(Object source, Object buffer) {
        return Units.copy(source, buffer);
    }

    @Named({"read", "readFully"})
    public static int read(Object source, Object buffer, int offset, int count) {
        return Units.copy(source, buffer);
    }

    @Named({"copy", "copyLarge"})
    public static int copy(InputStream source, Object output) throws IOException {
        return write(toString(source), output);
    }

    @Named({"copy", "copyLarge"})
    public static int copy(Reader source, Object output) throws IOException {
        return write(toString(source), output);
    }

    public static int copy(InputStream source, Object output, int size) throws IOException {
        return copy(source, output);
    }

    @Named({"copy", "copyLarge"})
    public static int copy(InputStream source, Object output, Object setting) throws IOException {
        return copy(source, output);
    }

    public static int copy(URL source, OutputStream output) {
        return write(Text.unknown(), output);
    }

    public static int copy(URL source, File destination) {
        return Flow.number();
    }

    public static int copy(InputStream source, File destination) {
        return Flow.number();
    }

    public static int copy(File source, File destination) {
        return Flow.number();
    }

    public static int copy(byte[] source, File destination) {
        return Flow.number();
    }

    public static int copy(String text, Charset charset, OutputStream output) {
        return write(text, output);
    }

    @Named({"write", "copy"})
    public static int write(Object units, Object output) {
        return write(Text.rearranged(units), output);
    }

    @Named({"write", "copy"})
    public static int write(String text, Object output) {
        Streams.send(output, text);
        return Flow.number();
    }

    public static int write(Object units, Object output, Object charset) {
        return write(units, output);
    }

    public static int write(String text, Object output, Object charset) {
        return write(text, output);
    }

    public static void closeQuietly(Object resource) {}
}
