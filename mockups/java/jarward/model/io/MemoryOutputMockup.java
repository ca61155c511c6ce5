package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Units;

@Mockup(value = "java.io.{StringWriter,CharArrayWriter,ByteArrayOutputStream}", rest = Rest.PURE)
public class MemoryOutputMockup extends OutputMockup {
    private final StringBuffer buffer = new StringBuffer();

    public MemoryOutputMockup() {}

    public MemoryOutputMockup(int capacity) {}

    public void takeText(String text) {
        buffer.append(text);
    }

    public Object getBuffer() {
        return buffer;
    }

    public String toString() {
        return buffer.toString();
    }

    public String toString(Object charset) {
        return buffer.toString();
    }

    public byte[] toByteArray() {
        return Units.bytes(buffer);
    }

    public char[] toCharArray() {
        return Units.chars(buffer);
    }

    public void writeTo(Object output) {
        Streams.send(output, buffer.toString());
    }

    public int size() {
        return Flow.number();
    }

    public void reset() {
        buffer.setLength(0);
    }
}
