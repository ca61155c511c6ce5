package jarward.model.library;

import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Slots;

@Mockup("org.apache.commons.{lang,lang3}.ArrayUtils")
public class ArrayUtilsMockup {
    public static boolean contains(Object[] array, Object value) {
        return Guards.member(value, array, Slots.any(array));
    }
}
