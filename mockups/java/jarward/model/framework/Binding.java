package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.Events;

import java.util.Map;

/** Conversions, constraints and properties, which frameworks share. */
public final class Binding {
    private Binding() {}

    public static char character(String text) {
        return (char) Text.unit(text);
    }

    /** The text that a {@code @Pattern} lets through. */
    public static String matching(String text, String regex) {
        return Guards.matches(text, regex) ? text : null;
    }

    /** The text that a validator lets through. */
    public static String accepted(boolean isValid, String text) {
        return isValid ? text : null;
    }

    /** What a validator is asked about. */
    public static Object validatedValue(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object entry(Map<?, ?> map, String key) {
        return map.get(key);
    }

    public static Object element(Object iterable) {
        return Elements.of(iterable);
    }

    public static Object component(Object array) {
        return Slots.any(array);
    }
}
