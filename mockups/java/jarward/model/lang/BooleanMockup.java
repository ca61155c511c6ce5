package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** Keeps a constant's value, so that guidelines can match a boxed {@code false}. */
@Mockup(value = "java.lang.Boolean", text = true, clean = true, rest = Rest.INERT)
public class BooleanMockup {
    public static final String TRUE = "true";
    public static final String FALSE = "false";

    public BooleanMockup(boolean truth) {
        Text.become(this, truth ? TRUE : FALSE);
    }

    public BooleanMockup(String text) {
        Text.become(this, Text.unknown());
    }

    public static Object valueOf(boolean truth) {
        return new BooleanMockup(truth);
    }

    public boolean booleanValue() {
        return same(Boolean.TRUE);
    }

    @Named("equals")
    public boolean same(Object other) {
        return Flow.<String>as(this).equals(other);
    }

    public String toString() {
        return Text.unknown();
    }
}
