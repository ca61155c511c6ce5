package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.Units;
import jarward.model.util.IntStreamMockup;
import jarward.model.util.StreamMockup;

import java.util.function.Function;

@Mockup(value = "java.lang.String", text = true, rest = Rest.PURE)
public class StringMockup {
    /** Admits all that {@code Character.isWhitespace} does. */
    public static final String BLANK = "[\\s\\p{Z}\\x1c-\\x1f]*";

    public StringMockup() {
        Text.become(this, "");
    }

    public StringMockup(Object text) {
        Text.become(this, Text.of(text));
    }

    public StringMockup(char[] chars) {
        Text.become(this, Text.rearranged(chars));
    }

    public StringMockup(byte[] bytes) {
        Text.become(this, Text.rearranged(bytes));
    }

    public StringMockup(byte[] bytes, Object charset) {
        Text.become(this, Text.rearranged(bytes));
    }

    public StringMockup(byte[] bytes, int highByte) {
        Text.become(this, Text.rearranged(bytes));
    }

    public StringMockup(Object units, int offset, int count) {
        Text.become(this, Text.rearranged(units));
    }

    public StringMockup(byte[] bytes, int offset, int count, Object charset) {
        Text.become(this, Text.rearranged(bytes));
    }

    public StringMockup(byte[] bytes, int highByte, int offset, int count) {
        Text.become(this, Text.rearranged(bytes));
    }

    public static String valueOf(Object value) {
        return Text.of(value);
    }

    public static String valueOf(char unit) {
        return Text.ofUnit(unit);
    }

    @Named({"valueOf", "copyValueOf"})
    public static String valueOf(char[] chars) {
        return Text.rearranged(chars);
    }

    public static String valueOf(int number) {
        return Text.unknown();
    }

    public static String valueOf(long number) {
        return Text.unknown();
    }

    public static String valueOf(float number) {
        return Text.unknown();
    }

    public static String valueOf(double number) {
        return Text.unknown();
    }

    public static String valueOf(boolean truth) {
        return truth ? "true" : "false";
    }

    public static String format(String format, Object[] arguments) {
        return Text.format(format, arguments);
    }

    public static String format(Object locale, String format, Object[] arguments) {
        return Text.format(format, arguments);
    }

    public static String join(Object separator, CharSequence[] parts) {
        return Elements.joined(separator, Slots.any(parts));
    }

    public static String join(Object separator, Iterable<?> parts) {
        return Elements.joined(separator, Elements.of(parts));
    }

    @Named({"toString", "intern"})
    public String text() {
        return Flow.as(this);
    }

    @Named({"length", "hashCode"})
    public int length() {
        return Flow.number();
    }

    public boolean isEmpty() {
        return Guards.same(this, "");
    }

    public boolean isBlank() {
        return Guards.matches(this, BLANK);
    }

    @Named({"compareTo", "compareToIgnoreCase"})
    public int compareTo(Object other) {
        return Flow.number();
    }

    @Named({"equals", "equalsIgnoreCase", "contentEquals"})
    public boolean same(Object other) {
        return Guards.same(this, other);
    }

    public boolean matches(String regex) {
        return Guards.matches(this, regex);
    }

    public boolean contains(Object part) {
        return Guards.contains(this, part);
    }

    public boolean startsWith(String prefix) {
        return Guards.startsWith(this, prefix);
    }

    public boolean endsWith(String suffix) {
        return Guards.endsWith(this, suffix);
    }

    public int indexOf(String part) {
        return Guards.indexOf(this, part);
    }

    public int indexOf(int unit) {
        return Guards.indexOf(this, Text.ofUnit(unit));
    }

    public int lastIndexOf(String part) {
        return Guards.lastIndexOf(this, part);
    }

    public int lastIndexOf(int unit) {
        return Guards.lastIndexOf(this, Text.ofUnit(unit));
    }

    @Named({"indexOf", "lastIndexOf"})
    public int indexOf(String part, int from) {
        return Flow.number();
    }

    @Named({"indexOf", "lastIndexOf", "codePointCount", "offsetByCodePoints"})
    public int indexOf(int unit, int from) {
        return Flow.number();
    }

    @Named({"charAt", "codePointAt", "codePointBefore"})
    public int charAt(int index) {
        return Text.unit(this);
    }

    public char[] toCharArray() {
        return Units.chars(this);
    }

    public byte[] getBytes() {
        return Units.bytes(this);
    }

    public byte[] getBytes(Object charset) {
        return Units.bytes(this);
    }

    @Named({"getChars", "getBytes"})
    public void getChars(int start, int end, Object destination, int offset) {
        Units.copy(this, destination);
    }

    @Named({"chars", "codePoints"})
    public Object chars() {
        return new IntStreamMockup(Text.unit(this));
    }

    public String concat(String suffix) {
        return Flow.<String>as(this) + suffix;
    }

    public String repeat(int count) {
        return Elements.joined("", this);
    }

    public String formatted(Object[] arguments) {
        return Text.format(this, arguments);
    }

    @Named({
        "trim",
        "strip",
        "stripLeading",
        "stripTrailing",
        "stripIndent",
        "toLowerCase",
        "toUpperCase"
    })
    public String trim() {
        return Text.alike(this);
    }

    @Named({"toLowerCase", "toUpperCase"})
    public String toLowerCase(Object locale) {
        return Text.alike(this);
    }

    public String indent(int columns) {
        return Text.alike(this);
    }

    public String translateEscapes() {
        return Text.decoded(this);
    }

    public String substring(int start) {
        return Text.from(this, start);
    }

    @Named({"substring", "subSequence"})
    public String substring(int start, int end) {
        return Text.from(this, start);
    }

    public String replace(char target, char replacement) {
        return Text.replace(this, Text.ofUnit(target), Text.ofUnit(replacement));
    }

    public String replace(Object target, Object replacement) {
        return Text.replace(this, target, Text.of(replacement));
    }

    public String replaceAll(String regex, String replacement) {
        return Text.replacePattern(this, regex, replacement);
    }

    /** Later matches stay, so the text may be as it was. */
    public String replaceFirst(String regex, String replacement) {
        return Text.piece(Flow.either(this, Text.replacePattern(this, regex, replacement)));
    }

    public String[] split(String regex) {
        return Elements.strings(Text.between(this, regex));
    }

    public String[] split(String regex, int limit) {
        return Elements.strings(limit > 0 ? Text.piece(this) : Text.between(this, regex));
    }

    public Object lines() {
        return new StreamMockup(Text.rearranged(this));
    }

    public Object transform(Function<Object, Object> function) {
        return function.apply(this);
    }
}
