package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;

/**
 * The ways to write to a stream or writer. Subclasses say where the text goes; here it goes
 * nowhere.
 */
@Mockup({"java.io.Flushable", "java.io.{DataOutput,ObjectOutput}"})
public class OutputMockup {
    /** All text passes through here. */
    public void takeText(String text) {}

    /** What a template makes of a model. Only in a page is it followed through the template. */
    public void takeTemplate(Object name, Object model) {
        takeText(Text.rearranged(Flow.either(name, Text.deepContents(model))));
    }

    @Named({"write", "writeByte", "writeChar"})
    public void write(int unit) {
        takeText(Text.ofUnit(unit));
    }

    @Named({"write", "writeBytes", "writeChars", "writeUTF"})
    public void write(String text) {
        takeText(Text.of(text));
    }

    @Named({"write", "writeBytes"})
    public void write(Object units) {
        takeText(Text.rearranged(units));
    }

    public void write(Object units, int offset, int count) {
        takeText(Text.rearranged(units));
    }

    @Named({"writeObject", "writeUnshared"})
    public void writeObject(Object value) {
        takeText(Events.serialized(Text.rearranged(Text.deepContents(value))));
    }

    @Named({"append", "print"})
    public Object print(Object value) {
        takeText(Text.of(value));
        return this;
    }

    @Named({"append", "print"})
    public Object print(char unit) {
        takeText(Text.ofUnit(unit));
        return this;
    }

    public Object append(Object text, int start, int end) {
        takeText(Text.rearranged(Text.of(text)));
        return this;
    }

    @Named({"print", "println"})
    public void print(char[] chars) {
        takeText(Text.rearranged(chars));
    }

    @Named({"print", "println", "writeInt", "writeShort"})
    public void print(int number) {
        takeText(Text.unknown());
    }

    @Named({"print", "println", "writeLong"})
    public void print(long number) {
        takeText(Text.unknown());
    }

    @Named({"print", "println", "writeFloat"})
    public void print(float number) {
        takeText(Text.unknown());
    }

    @Named({"print", "println", "writeDouble"})
    public void print(double number) {
        takeText(Text.unknown());
    }

    @Named({"print", "println", "writeBoolean"})
    public void print(boolean truth) {
        takeText(Text.unknown());
    }

    @Named({"println", "newLine"})
    public void println() {
        takeText("\n");
    }

    public void println(Object value) {
        takeText(Text.of(value) + "\n");
    }

    public void println(char unit) {
        takeText(Text.ofUnit(unit) + "\n");
    }

    @Named({"printf", "format"})
    public Object printf(String format, Object[] arguments) {
        takeText(Text.format(format, arguments));
        return this;
    }

    @Named({"printf", "format"})
    public Object printf(Object locale, String format, Object[] arguments) {
        takeText(Text.format(format, arguments));
        return this;
    }

    @Named({"flush", "close"})
    public void flush() {}
}
