package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Aliases;
import jarward.model.Units;
import jarward.model.util.StreamMockup;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;

/**
 * Every input stream and reader. What it yields is its contents. A wrapper reads its source at
 * once, because the source may be the application's, whose fields are no contents.
 */
@Mockup(
        value = {
            "java.io.{InputStream,FilterInputStream,BufferedInputStream,ByteArrayInputStream,PushbackInputStream}",
            "java.io.{DataInput,DataInputStream,SequenceInputStream,StringBufferInputStream}",
            "java.io.{FilterReader,BufferedReader,LineNumberReader,InputStreamReader,PushbackReader}",
            "java.io.{StringReader,CharArrayReader}",
            "java.util.zip.{InflaterInputStream,GZIPInputStream,ZipInputStream,CheckedInputStream}",
            "java.util.jar.JarInputStream",
            "java.security.DigestInputStream",
            "javax.crypto.CipherInputStream",
            "{javax,jakarta}.servlet.ServletInputStream",
            "org.apache.commons.io.input.{BOMInputStream,BoundedInputStream,CloseShieldInputStream}"
        },
        nullable = true,
        rest = Rest.PURE)
public class InputMockup {
    /** What a subclass of a filter finds in the field of this name. */
    protected Closeable in;

    /** Whether this reads a file of the application's archive. */
    boolean resource = false;

    public InputMockup() {}

    public InputMockup(Object source) {
        Slots.mix(this, Aliases.shared(source));
    }

    public InputMockup(Object source, int offset, int count) {
        this(source);
    }

    public InputMockup(InputStream source) throws IOException {
        wrap(source, Streams.drain(source));
    }

    public InputMockup(InputStream source, int size) throws IOException {
        this(source);
    }

    public InputMockup(InputStream source, long size) throws IOException {
        this(source);
    }

    public InputMockup(InputStream source, boolean setting) throws IOException {
        this(source);
    }

    public InputMockup(InputStream source, Object setting) throws IOException {
        this(source);
    }

    public InputMockup(InputStream source, Object inflater, int size) throws IOException {
        this(source);
    }

    public InputMockup(InputStream first, InputStream second) throws IOException {
        Slots.mix(this, Streams.drain(first) + Streams.drain(second));
    }

    public InputMockup(Reader source) throws IOException {
        wrap(source, Streams.drain(source));
    }

    public InputMockup(Reader source, int size) throws IOException {
        this(source);
    }

    public int read() throws IOException {
        return Text.unit(this);
    }

    @Named({"read", "readFully"})
    public int read(Object buffer) throws IOException {
        return Units.copy(text(), buffer);
    }

    @Named({"read", "readFully", "readNBytes", "readLine"})
    public int read(Object buffer, int offset, int count) throws IOException {
        return Units.copy(text(), buffer);
    }

    @Named({
        "readByte",
        "readUnsignedByte",
        "readChar",
        "readShort",
        "readUnsignedShort",
        "readInt"
    })
    public int readByte() {
        return Text.unit(this);
    }

    @Named({"readLine", "readUTF"})
    public String readLine() {
        return Flow.either(Text.rearranged(this), null);
    }

    public Object lines() {
        return new StreamMockup(Text.rearranged(this));
    }

    public byte[] readAllBytes() throws IOException {
        return Units.bytes(text());
    }

    public byte[] readNBytes(int count) throws IOException {
        return Units.bytes(text());
    }

    public int transferTo(Object output) throws IOException {
        Streams.send(output, text());
        return Flow.number();
    }

    public void unread(int unit) {
        Slots.mix(this, Text.ofUnit(unit));
    }

    public void unread(Object units) {
        Slots.mix(this, Text.rearranged(units));
    }

    public void unread(Object units, int offset, int count) {
        unread(units);
    }

    @Named({"available", "ready", "markSupported", "getLineNumber"})
    public int available() {
        return Flow.number();
    }

    @Named({"close", "reset"})
    public void close() {}

    private String text() throws IOException {
        return Text.rearranged(Text.ofUnit(read()));
    }

    private void wrap(Closeable source, String text) {
        in = source;
        resource = Streams.isResource(source);
        Slots.mix(this, text);
    }
}
