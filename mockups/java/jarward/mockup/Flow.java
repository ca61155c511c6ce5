package jarward.mockup;

/** Intrinsics for control flow and unknown values. */
public final class Flow {
    private Flow() {}

    /** Either value. {@code while (Flow.maybe())} runs its body any number of times. */
    public static native boolean maybe();

    /** Any number, with no tag. */
    public static native int number();

    /** The same value under another Java type. */
    public static native <T> T as(Object value);

    /** One of the two values. */
    public static native <T> T either(Object first, Object second);

    /**
     * An object from outside, of the class with the given constant binary name or of a subclass. All
     * text that is read from it, at any depth, has the tag of {@code content}, which may be null.
     */
    public static native <T> T unknown(String className, Object content);

    /**
     * The same object. If it is from outside, the text that it was built from is only guessed to be in the
     * fields that are read next, so a call that rests on that is unproven.
     */
    public static native <T> T guessed(Object object);

    /** Runs the task as a thread of its own: its events form a separate trace. */
    public static native void spawn(Runnable task);

    /** Calls the method of that constant name and number of arguments, for types that are not in the JDK. */
    public static native <T> T call(Object receiver, String name, Object... arguments);
}
