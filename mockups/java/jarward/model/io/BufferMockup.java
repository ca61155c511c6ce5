package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Aliases;
import jarward.model.Units;

/** A buffer is its own slice, duplicate and view. */
@Mockup(value = "java.nio.{Buffer,ByteBuffer,MappedByteBuffer,CharBuffer}", rest = Rest.PURE)
public class BufferMockup {
    /** Holds characters as well as bytes. */
    private final byte[] array;

    private BufferMockup(Object array) {
        this.array = Flow.as(array);
    }

    @Named({"allocate", "allocateDirect"})
    public static Object allocate(int capacity) {
        return new BufferMockup(Flow.either(new byte[Flow.number()], new char[Flow.number()]));
    }

    public static Object wrap(Object array) {
        return new BufferMockup(Aliases.shared(array));
    }

    public static Object wrap(Object array, int offset, int count) {
        return wrap(array);
    }

    public static Object wrap(CharSequence text) {
        return new BufferMockup(Units.chars(Text.of(text)));
    }

    public static Object wrap(CharSequence text, int start, int end) {
        return wrap(text);
    }

    /** What was read into the buffer from a channel is in its slots. */
    public Object array() {
        Units.copy(this, array);
        return array;
    }

    @Named({
        "flip",
        "clear",
        "rewind",
        "mark",
        "reset",
        "compact",
        "slice",
        "duplicate",
        "asReadOnlyBuffer",
        "asCharBuffer"
    })
    public Object flip() {
        return this;
    }

    @Named({"position", "limit"})
    public Object position(int index) {
        return this;
    }

    @Named({"slice", "subSequence"})
    public Object slice(int start, int end) {
        return this;
    }

    public Object order(Object order) {
        return this;
    }

    @Named({
        "position",
        "limit",
        "remaining",
        "hasRemaining",
        "capacity",
        "arrayOffset",
        "hasArray"
    })
    public int position() {
        return Flow.number();
    }

    @Named({"get", "getChar"})
    public int get() {
        return Text.unit(this);
    }

    @Named({"get", "getChar", "charAt"})
    public int get(int index) {
        return Text.unit(this);
    }

    @Named({"get", "read"})
    public Object get(Object destination) {
        Units.copy(this, destination);
        return this;
    }

    public Object get(Object destination, int offset, int count) {
        return get(destination);
    }

    public Object get(int index, Object destination) {
        return get(destination);
    }

    public Object get(int index, Object destination, int offset, int count) {
        return get(destination);
    }

    @Named({"put", "putShort", "putInt"})
    public Object put(int unit) {
        array[Flow.number()] = (byte) unit;
        return this;
    }

    @Named({"put", "putChar", "append"})
    public Object put(char unit) {
        return put((int) unit);
    }

    @Named({"put", "putShort", "putInt"})
    public Object put(int index, int unit) {
        return put(unit);
    }

    @Named({"put", "putChar"})
    public Object put(int index, char unit) {
        return put((int) unit);
    }

    @Named({"put", "append"})
    public Object put(Object source) {
        return put(Text.unit(source));
    }

    @Named({"put", "append"})
    public Object put(Object source, int offset, int count) {
        return put(Text.unit(source));
    }

    public Object put(int index, Object source) {
        return put(Text.unit(source));
    }

    public Object put(int index, Object source, int offset, int count) {
        return put(Text.unit(source));
    }

    public Object putLong(long number) {
        return this;
    }

    public Object putFloat(float number) {
        return this;
    }

    public Object putDouble(double number) {
        return this;
    }
}
