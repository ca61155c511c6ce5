package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Events;

import java.util.Properties;

@Mockup(value = "java.lang.System", rest = Rest.INERT)
public class SystemMockup {
    public static final Object in = Flow.unknown("java.io.InputStream", Events.console());

    private static final Properties PROPERTIES = new Properties();

    public static void arraycopy(Object source, int from, Object destination, int to, int count) {
        Slots.mix(destination, Slots.any(source));
    }

    public static String lineSeparator() {
        return "\n";
    }

    public static Object getProperties() {
        return PROPERTIES;
    }

    @Named({"getProperty", "clearProperty"})
    public static String getProperty(String key) {
        return Flow.either(Slots.get(PROPERTIES, key), Text.unknown());
    }

    public static String getProperty(String key, String fallback) {
        return Flow.either(getProperty(key), fallback);
    }

    public static String setProperty(String key, String value) {
        Slots.put(PROPERTIES, key, value);
        return getProperty(key);
    }
}
