package jarward.model.util;

import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

import java.util.function.Supplier;

@Mockup(value = "java.util.Objects", rest = Rest.INERT)
public class ObjectsMockup {
    public static boolean equals(Object first, Object second) {
        return Guards.same(first, second);
    }

    public static boolean isNull(Object value) {
        return value == null;
    }

    public static boolean nonNull(Object value) {
        return value != null;
    }

    public static Object requireNonNull(Object value) {
        return value;
    }

    public static Object requireNonNull(Object value, Object message) {
        return value;
    }

    public static Object requireNonNullElse(Object value, Object fallback) {
        return value != null ? value : fallback;
    }

    public static Object requireNonNullElseGet(Object value, Supplier<?> fallback) {
        return value != null ? value : fallback.get();
    }

    public static String toString(Object value) {
        return Text.of(value);
    }

    public static String toString(Object value, String fallback) {
        return value != null ? Text.of(value) : fallback;
    }
}
