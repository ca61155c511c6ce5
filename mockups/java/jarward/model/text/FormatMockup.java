package jarward.model.text;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import java.text.ParseException;

/** Formats of dates and numbers. The contents are the pattern; what is parsed is clean. */
@Mockup(
        value =
                "java.text.{Format,DateFormat,SimpleDateFormat,NumberFormat,DecimalFormat,ChoiceFormat}",
        rest = Rest.ABSORBING)
public class FormatMockup {
    public FormatMockup() {}

    public FormatMockup(String pattern) {
        Slots.mix(this, pattern);
    }

    /** A locale only chooses among the JDK's symbols. */
    public FormatMockup(String pattern, Object localeOrSymbols) {
        this(pattern);
    }

    @Named({"getInstance", "getNumberInstance", "getIntegerInstance", "getCurrencyInstance", "getPercentInstance"})
    public static Object getInstance(Object locale) {
        return new FormatMockup(Text.unknown());
    }

    @Named({"getDateInstance", "getTimeInstance"})
    public static Object getDateInstance(int style, Object locale) {
        return getInstance(locale);
    }

    public static Object getDateTimeInstance(int dateStyle, int timeStyle, Object locale) {
        return getInstance(locale);
    }

    @Named({"parse", "parseObject"})
    public Object parse(String text) throws ParseException {
        if (Flow.maybe()) {
            throw new ParseException(text, 0);
        }
        return Flow.unknown("java.lang.Object", null);
    }

    @Named({"parse", "parseObject"})
    public Object parse(String text, Object position) {
        return Flow.unknown("java.lang.Object", null);
    }

    public String format(Object value) {
        return Text.rearranged(this);
    }

    public String format(long number) {
        return Text.rearranged(this);
    }

    public String format(double number) {
        return Text.rearranged(this);
    }
}
