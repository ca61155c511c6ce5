package jarward.mockup;

/** Intrinsic tests. Where code branches on one, the tested text has a narrower tag in that branch. */
public final class Guards {
    private Guards() {}

    /** If true, each is no more input than the other. */
    public static native boolean same(Object first, Object second);

    /** If true, the text is no more input than {@code members}, provided that the container is a library's. */
    public static native boolean member(Object text, Object container, Object members);

    /** If true, the text has only characters that the constant regular expression admits. */
    public static native boolean matches(Object text, Object regex);

    /** Whether the constant regular expression matches anywhere in the text. Either answer may narrow it. */
    public static native boolean finds(Object text, Object regex);

    /** Says something only of a piece from {@link Text#leading}, if the suffix starts with punctuation. */
    public static native boolean endsWith(Object text, Object suffix);

    /** Every element of the container is like this one, until something may have written to it. */
    public static native void every(Object container, Object element);

    /** If false, the text lacks the constant part. */
    public static native boolean contains(Object text, Object part);

    /** Negative only if the text lacks the constant part. */
    public static native int indexOf(Object text, Object part);

    /** Like {@link #indexOf}. {@link Text#from} knows that the part does not occur after this index. */
    public static native int lastIndexOf(Object text, Object part);

    /** If true, the text starts with the word of the prefix. */
    public static native boolean startsWith(Object text, Object prefix);

    /** If true, the unit is a character that the constant regular expression admits. */
    public static native boolean unitMatches(int unit, String regex);
}
