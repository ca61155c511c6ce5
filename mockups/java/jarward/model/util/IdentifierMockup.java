package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** Values with a strict syntax: they are clean, but a failed parse quotes its input. */
@Mockup(
        value = {"java.util.{UUID,Currency}", "org.springframework.data.domain.Sort$Direction"},
        text = true,
        clean = true,
        rest = Rest.INERT)
public class IdentifierMockup {
    public IdentifierMockup(long high, long low) {
        Text.become(this, Text.unknown());
    }

    @Named({"fromString", "getInstance"})
    public static Object fromString(String text) {
        if (Flow.maybe()) {
            throw new IllegalArgumentException(text);
        }
        return new IdentifierMockup(0, 0);
    }

    public String toString() {
        return Text.unknown();
    }
}
