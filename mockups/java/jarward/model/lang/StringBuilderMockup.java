package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.Units;

@Mockup(
        value = {"java.lang.{StringBuilder,StringBuffer,AbstractStringBuilder}"},
        rest = Rest.PURE)
public class StringBuilderMockup {
    private String text;

    public StringBuilderMockup() {
        text = "";
    }

    public StringBuilderMockup(int capacity) {
        text = "";
    }

    public StringBuilderMockup(Object initial) {
        text = Text.of(initial);
    }

    public String toString() {
        return text;
    }

    /** Receives what a formatter writes. */
    public void takeText(String text) {
        add(text);
    }

    public Object append(Object value) {
        return add(Text.of(value));
    }

    public Object append(char[] chars) {
        return add(Text.rearranged(chars));
    }

    public Object append(char[] chars, int offset, int count) {
        return add(Text.rearranged(chars));
    }

    public Object append(CharSequence value, int start, int end) {
        return add(Text.rearranged(Text.of(value)));
    }

    public Object append(char unit) {
        return add(Text.ofUnit(unit));
    }

    public Object appendCodePoint(int unit) {
        return add(Text.ofUnit(unit));
    }

    public Object append(int number) {
        return add(Text.unknown());
    }

    public Object append(long number) {
        return add(Text.unknown());
    }

    public Object append(float number) {
        return add(Text.unknown());
    }

    public Object append(double number) {
        return add(Text.unknown());
    }

    public Object append(boolean truth) {
        return add(Text.unknown());
    }

    public Object repeat(CharSequence value, int count) {
        return add(Elements.joined("", value));
    }

    public Object repeat(int unit, int count) {
        return add(Elements.joined("", Text.ofUnit(unit)));
    }

    public Object insert(int offset, Object value) {
        return addAt(offset, Text.of(value));
    }

    public Object insert(int offset, char[] chars) {
        return addAt(offset, Text.rearranged(chars));
    }

    public Object insert(int offset, Object value, int start, int end) {
        return addAt(offset, Text.rearranged(value));
    }

    public Object insert(int offset, char unit) {
        return addAt(offset, Text.ofUnit(unit));
    }

    public Object insert(int offset, int number) {
        return addAt(offset, Text.unknown());
    }

    public Object insert(int offset, long number) {
        return addAt(offset, Text.unknown());
    }

    public Object insert(int offset, float number) {
        return addAt(offset, Text.unknown());
    }

    public Object insert(int offset, double number) {
        return addAt(offset, Text.unknown());
    }

    public Object insert(int offset, boolean truth) {
        return addAt(offset, Text.unknown());
    }

    public Object replace(int start, int end, String replacement) {
        text = Text.rearranged(text + replacement);
        return this;
    }

    public void setCharAt(int index, char unit) {
        text = Text.rearranged(text + Text.ofUnit(unit));
    }

    public void setLength(int length) {
        text = length == 0 ? "" : Text.rearranged(text);
    }

    public Object reverse() {
        text = Text.rearranged(text);
        return this;
    }

    public Object delete(int start, int end) {
        text = Text.rearranged(text);
        return this;
    }

    public Object deleteCharAt(int index) {
        text = Text.rearranged(text);
        return this;
    }

    @Named({"length", "capacity"})
    public int length() {
        return Flow.number();
    }

    public boolean isEmpty() {
        return Flow.maybe();
    }

    public void ensureCapacity(int capacity) {}

    public void trimToSize() {}

    @Named({"indexOf", "lastIndexOf"})
    public int indexOf(String part) {
        return Flow.number();
    }

    @Named({"charAt", "codePointAt", "codePointBefore"})
    public int charAt(int index) {
        return Text.unit(text);
    }

    public void getChars(int start, int end, char[] destination, int offset) {
        Units.copy(text, destination);
    }

    public String substring(int start) {
        return Text.piece(text);
    }

    @Named({"substring", "subSequence"})
    public String substring(int start, int end) {
        return Text.piece(text);
    }

    private Object add(String suffix) {
        text = text + suffix;
        return this;
    }

    private Object addAt(int offset, String part) {
        text = offset == 0 ? part + text : Text.rearranged(text + part);
        return this;
    }
}
