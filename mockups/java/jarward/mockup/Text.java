package jarward.mockup;

/** Intrinsics on tags. Concatenation is Java's {@code +}. */
public final class Text {
    private Text() {}

    /** {@code String.valueOf(value)}: calls {@code toString}, and gives "null" for null. */
    public static native String of(Object value);

    /** The text of one character or byte. */
    public static native String ofUnit(int unit);

    /** Any one character or byte of the {@link #contents} of a value, with its tag. */
    public static native int unit(Object value);

    /** Text that is no literal and no input, such as digits. */
    public static native String unknown();

    /** The same tag on text that is no longer a known constant, as after {@code trim}. */
    public static native String alike(Object text);

    /**
     * Any one of the texts in a value: itself if it is text, else what its slots and mockup fields hold,
     * at any depth. Does not look into the fields of application classes. A builtin's {@code $1} is this.
     */
    public static native String contents(Object value);

    /** Like {@link #contents}, and also looks into the fields of application classes. */
    public static native String deepContents(Object value);

    /** Any word over the letters of the {@link #contents} of a value, as after {@code substring}. */
    public static native String rearranged(Object value);

    /** Like {@link #rearranged}, for a part of one text. It joins no two of the texts that the value may be. */
    public static native String piece(Object text);

    /** Like {@link #piece}, for one that starts at this index. */
    public static native String from(Object text, int start);

    /** Like {@link #piece}, for one between two matches of a regular expression. */
    public static native String between(Object text, Object regex);

    /** Like {@link #piece}, for what the group with this number or name has captured. */
    public static native String group(Object text, Object regex, String group);

    /**
     * Like {@link #rearranged}. Where a guard shows the piece to equal other text, the whole starts with
     * {@code before}, that text and {@code after}.
     */
    public static native String leading(Object whole, String before, String after);

    /** The number that a constant spells, or else a {@link #unit} of the text. */
    public static native int number(Object digits);

    /** Like {@link #rearranged}, and input that was encoded or filtered is raw again. */
    public static native String decoded(Object value);

    /** Replaces every occurrence of the target. Constants decide which characters go and come back. */
    public static native String replace(Object text, Object target, Object replacement);

    /** Like {@link #replace}, for a regular expression. */
    public static native String replacePattern(Object text, Object regex, Object replacement);

    /** {@code String.format}; keeps the order if the format is a constant. */
    public static native String format(Object format, Object[] arguments);

    /** {@code MessageFormat.format}; keeps the order if the format is a constant. */
    public static native String formatMessage(Object format, Object[] arguments);

    /** In the constructor of a text class: the new object is this text. */
    public static native void become(Object self, Object text);

    /** The values of a constant key in the application's properties files, or else {@code fallback}. */
    public static native String property(Object key, Object fallback);

    /** Whether the calling method has made the number of a character. Use it where a box drops the tag. */
    public static native boolean isCharacter(int number);
}
