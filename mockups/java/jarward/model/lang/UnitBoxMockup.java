package jarward.model.lang;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

/**
 * A box for a number that is a character. Unlike other boxes, it gives the tag back. Calls on an
 * {@code Integer} find {@link NumeralMockup} first, by the order of the names.
 */
@Mockup(value = "java.lang.Integer", rest = Rest.INERT)
public class UnitBoxMockup {
    private final int unit;

    public UnitBoxMockup(int unit) {
        this.unit = unit;
    }

    public int intValue() {
        return unit;
    }

    public String toString() {
        return Text.unknown();
    }
}
