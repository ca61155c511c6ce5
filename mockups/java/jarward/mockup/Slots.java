package jarward.mockup;

/**
 * Intrinsics for the contents of containers. Any object has slots, and those of an array are its
 * elements. Constant positions stay apart until the object escapes; constant string keys always do.
 */
public final class Slots {
    private Slots() {}

    /** The value in any slot. */
    public static native <T> T any(Object container);

    /** Adds a value at an unknown position or key; all positions are forgotten. */
    public static native void mix(Object container, Object value);

    /** Adds a value after the last position. */
    public static native void append(Object container, Object value);

    public static native <T> T at(Object container, int position);

    public static native void setAt(Object container, int position, Object value);

    /** Removes a position; later values move down. */
    public static native void removeAt(Object container, int position);

    /** Forgets which value is at which position. */
    public static native void shuffle(Object container);

    /** Empties the container if it has not escaped. */
    public static native void clear(Object container);

    /** A shallow copy of any object. One that has escaped stands for its own copy. */
    public static native Object copy(Object original);

    /** Whether the container has not escaped, and is known to have the key. */
    public static native boolean surelyHas(Object container, Object key);

    /** The value under a key, or null. Keys are not stored: keep them in a field. */
    public static native <T> T get(Object container, Object key);

    public static native void put(Object container, Object key, Object value);
}
