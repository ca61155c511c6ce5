package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

import java.util.Comparator;
import java.util.function.Function;

@Mockup(value = "java.util.Comparator", rest = Rest.PURE)
public class ComparatorMockup {
    public static Comparator<Object> comparing(Function<Object, Object> key) {
        return (first, second) -> {
            key.apply(first);
            return Flow.number();
        };
    }

    public Object reversed() {
        return this;
    }

    @Named({"nullsFirst", "nullsLast"})
    public static Object nullsFirst(Object order) {
        return Flow.either(order, Flow.unknown("java.util.Comparator", null));
    }

    public int compare(Object first, Object second) {
        return Flow.number();
    }
}
