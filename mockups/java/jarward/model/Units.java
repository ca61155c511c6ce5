package jarward.model;

import jarward.mockup.Flow;
import jarward.mockup.Slots;
import jarward.mockup.Text;

/** Arrays of the characters or bytes of a value's contents. */
public final class Units {
    private Units() {}

    public static char[] chars(Object value) {
        char[] chars = new char[Flow.number()];
        chars[Flow.number()] = (char) Text.unit(value);
        return chars;
    }

    public static byte[] bytes(Object value) {
        byte[] bytes = new byte[Flow.number()];
        bytes[Flow.number()] = (byte) Text.unit(value);
        return bytes;
    }

    /**
     * Copies into an array of characters or bytes, or into a buffer, and returns how many there
     * were.
     */
    public static int copy(Object value, Object destination) {
        Slots.mix(destination, Text.ofUnit(Text.unit(value)));
        return Flow.number();
    }
}
