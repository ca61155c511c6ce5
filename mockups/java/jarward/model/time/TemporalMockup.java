package jarward.model.time;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

import java.time.format.DateTimeParseException;

/** Dates, times and zones are clean, but a failed parse quotes its input. */
@Mockup(
        value = {
            "java.time.{Instant,Duration,Period,Year,YearMonth,MonthDay,ZoneId,ZoneOffset}",
            "java.time.{LocalDate,LocalTime,LocalDateTime,OffsetTime,OffsetDateTime,ZonedDateTime}"
        },
        text = true,
        clean = true,
        rest = Rest.INERT)
public class TemporalMockup {
    private TemporalMockup() {
        Text.become(this, Text.unknown());
    }

    @Named({"parse", "of"})
    public static Object parse(Object text) {
        if (Flow.maybe()) {
            throw new DateTimeParseException(Text.of(text), "", 0);
        }
        return new TemporalMockup();
    }

    public static Object parse(Object text, Object formatter) {
        return parse(text);
    }

    /** A pattern can quote any text. */
    public String format(Object formatter) {
        return Text.rearranged(formatter);
    }

    public String toString() {
        return Text.unknown();
    }
}
