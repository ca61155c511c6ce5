package jarward.mockup;

/**
 * Intrinsics for reflection. A {@code Class} is text: its binary name. Names that are not constants are
 * approximated as each method says, or listed as assumptions.
 */
public final class Reflect {
    /** A name for {@link #invoke} that stands for every public method. */
    public static final String ANY_METHOD = "*";

    /**
     * A name for {@link #invoke} that stands for the receiver's setters, but for those that do no more than
     * {@link #copy} does.
     */
    public static final String SETTERS = "<setters>";

    /**
     * A name for {@link #invoke} that stands for the constructors, factories and setters by which a data binder
     * builds the class and the beans inside it. They run on objects of their own, so no receiver is needed.
     */
    public static final String BUILDERS = "<builders>";

    private Reflect() {}

    /** The class of a value; a constant if the value has only one. */
    public static native String classOf(Object value);

    /** Runs the static initialiser of the class. */
    public static native void initialise(Object className);

    /**
     * An instance, after any constructor ran with {@code argument} for every parameter. For an unknown
     * class it is an unknown object, which a later cast narrows to the subclasses of its type.
     */
    public static native Object instantiate(Object className, Object argument);

    /**
     * Calls the methods of that name with {@code argument} for every parameter. If only the class is
     * known, calls all its public methods; if only the name is, looks in the classes of the receiver.
     */
    public static native Object invoke(Object className, Object name, Object receiver, Object argument);

    /** Reads the field of that name, or any field if only the class is known. */
    public static native Object read(Object className, Object name, Object object);

    /**
     * Writes to each field of the target what the source has in the field of that name. A source that is
     * no object of the application, such as a map, gives any of its text, and so does one whose
     * getter of that name computes its result.
     */
    public static native void copy(Object source, Object target);

    /** Writes the field of that name, or any field if only the class is known. */
    public static native void write(Object className, Object name, Object object, Object value);
}
