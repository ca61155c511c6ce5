package jarward.model.time;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.io.Streams;
import java.time.temporal.TemporalQuery;

/** Its contents are its pattern. */
@Mockup(value = "java.time.format.DateTimeFormatter", rest = Rest.PURE)
public class DateTimeFormatterMockup {
    /** A locale only chooses among the JDK's symbols. */
    public static Object ofPattern(String pattern, Object locale) {
        return Flow.unknown("java.time.format.DateTimeFormatter", pattern);
    }

    @Named({"withLocale", "localizedBy"})
    public Object withLocale(Object locale) {
        return this;
    }

    public Object parse(Object text) {
        TemporalMockup.parse(text);
        return Flow.unknown("java.time.temporal.TemporalAccessor", null);
    }

    public Object parse(Object text, TemporalQuery<?> query) {
        return query.queryFrom(Flow.as(parse(text)));
    }

    public void formatTo(Object temporal, Object output) {
        Streams.send(output, Text.rearranged(this));
    }
}
