package jarward.model.lang;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;

@Mockup(value = "java.lang.reflect.Array", rest = Rest.INERT)
public class ReflectedArrayMockup {
    public static Object get(Object array, int index) {
        return Slots.any(array);
    }

    @Named({"getChar", "getByte", "getInt"})
    public static int getChar(Object array, int index) {
        return Text.unit(array);
    }

    public static void set(Object array, int index, Object value) {
        Slots.mix(array, value);
    }

    public static void setChar(Object array, int index, char unit) {
        Slots.mix(array, Text.ofUnit(unit));
    }

    @Named({"setByte", "setInt"})
    public static void setByte(Object array, int index, int unit) {
        Slots.mix(array, Text.ofUnit(unit));
    }
}
