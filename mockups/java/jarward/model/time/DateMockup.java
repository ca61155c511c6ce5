package jarward.model.time;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

@Mockup(
        value = {"java.util.Date", "java.sql.{Date,Time,Timestamp}"},
        rest = Rest.INERT)
public class DateMockup {
    public static Object valueOf(String text) {
        if (Flow.maybe()) {
            throw new NumberFormatException(text);
        }
        return new DateMockup();
    }

    public String toString() {
        return Text.unknown();
    }
}
