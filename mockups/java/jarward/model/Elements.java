package jarward.model;

import jarward.mockup.Flow;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.util.CollectionMockup;

import java.util.Map;

/**
 * Puts values into containers and takes them out, also where the container is the application's.
 */
public final class Elements {
    private Elements() {}

    /** Any element of an {@code Iterable}. */
    public static <T> T of(Object iterable) {
        return Flow.as(((Iterable<?>) iterable).iterator().next());
    }

    /** Any entry of a {@code Map}. */
    public static Map.Entry<Object, Object> entryOf(Object map) {
        return of(((Map<?, ?>) map).entrySet());
    }

    /** A new list, set or iterator that holds the element any number of times. */
    public static <T> T collection(Object element) {
        Object collection = new CollectionMockup();
        Slots.mix(collection, element);
        return Flow.as(collection);
    }

    /** The array, with the element at any of its positions. */
    public static <T> T fill(T array, Object element) {
        Slots.mix(array, element);
        return array;
    }

    public static Object[] array(Object element) {
        return fill(new Object[Flow.number()], element);
    }

    public static String[] strings(String element) {
        return fill(new String[Flow.number()], element);
    }

    /** The text of the element any number of times, with the separator in between. */
    public static String joined(Object separator, Object element) {
        if (Flow.maybe()) {
            return "";
        }
        String item = Text.of(element);
        String text = item;
        while (Flow.maybe()) {
            text = text + Text.of(separator) + item;
        }
        return text;
    }
}
