package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** Numbers print as digits whatever they were parsed from, but a failed parse quotes its input. */
@Mockup(
        value = {
            "java.lang.{Byte,Short,Integer,Long,Float,Double}",
            "java.math.{BigInteger,BigDecimal}"
        },
        text = true,
        clean = true,
        rest = Rest.INERT)
public class NumeralMockup {
    public NumeralMockup(int number) {
        Text.become(this, "" + number);
    }

    public NumeralMockup(long number) {
        Text.become(this, Text.unknown());
    }

    public NumeralMockup(float number) {
        Text.become(this, Text.unknown());
    }

    public NumeralMockup(double number) {
        Text.become(this, Text.unknown());
    }

    public NumeralMockup(String text) {
        parse(text);
        Text.become(this, Text.unknown());
    }

    public NumeralMockup(String text, int radix) {
        parse(text);
        Text.become(this, Text.unknown());
    }

    public NumeralMockup(Object digits) {
        Text.become(this, Text.unknown());
    }

    public NumeralMockup(Object digits, int scale) {
        Text.become(this, Text.unknown());
    }

    public NumeralMockup(Object digits, Object context) {
        Text.become(this, Text.unknown());
    }

    public NumeralMockup(long number, Object context) {
        this(number);
    }

    public NumeralMockup(double number, Object context) {
        this(number);
    }

    public NumeralMockup(Object digits, int offset, int count) {
        this(digits);
    }

    public NumeralMockup(int sign, Object magnitude) {
        Text.become(this, Text.unknown());
    }

    /** Text that was parsed as a whole number is known to be one. */
    @Named({"parseByte", "parseShort", "parseInt", "parseUnsignedInt", "parseLong", "parseUnsignedLong"})
    public static int parseWhole(String text) {
        if (!Guards.matches(text, "[+-]?\\p{Nd}+") || Flow.maybe()) {
            throw new NumberFormatException(text);
        }
        return Flow.number();
    }

    @Named({"parseFloat", "parseDouble"})
    public static int parse(String text) {
        if (Flow.maybe()) {
            throw new NumberFormatException(text);
        }
        return Flow.number();
    }

    @Named({
        "parseByte",
        "parseShort",
        "parseInt",
        "parseUnsignedInt",
        "parseLong",
        "parseUnsignedLong"
    })
    public static int parse(String text, int radix) {
        return parse(text);
    }

    @Named({"valueOf", "decode"})
    public static Object valueOf(String text) {
        return new NumeralMockup(text);
    }

    public static Object valueOf(String text, int radix) {
        return new NumeralMockup(text);
    }

    public static Object valueOf(int number) {
        return Text.isCharacter(number) ? new UnitBoxMockup(number) : new NumeralMockup(number);
    }

    public int intValue() {
        return Text.number(this);
    }

    public String toString() {
        return Text.unknown();
    }
}
