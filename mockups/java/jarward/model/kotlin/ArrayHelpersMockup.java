package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Elements;

@Mockup({"kotlin.collections.ArraysKt", "kotlin.jvm.internal.ArrayIteratorKt"})
public class ArrayHelpersMockup {
    @Named({"first", "firstOrNull", "last", "lastOrNull", "single", "singleOrNull"})
    public static Object first(Object array) {
        return Flow.either(Slots.any(array), null);
    }

    public static Object getOrNull(Object array, int position) {
        return first(array);
    }

    @Named({
        "toList",
        "toMutableList",
        "toSet",
        "toHashSet",
        "asList",
        "asSequence",
        "asIterable",
        "iterator",
        "filterNotNull",
        "distinct",
        "sorted",
        "reversed"
    })
    public static Object toList(Object array) {
        return Elements.collection(Slots.any(array));
    }

    @Named({"take", "takeLast", "drop", "dropLast"})
    public static Object take(Object array, int count) {
        return toList(array);
    }

    public static int getLastIndex(Object array) {
        return Flow.number();
    }

    public static boolean contains(Object array, Object element) {
        return Guards.member(element, array, Slots.any(array));
    }

    public static Object copyInto(
            Object source, Object destination, int offset, int start, int end) {
        return Elements.fill(destination, Slots.any(source));
    }

    public static Object copyInto$default(
            Object source,
            Object destination,
            int offset,
            int start,
            int end,
            int omitted,
            Object marker) {
        return copyInto(source, destination, offset, start, end);
    }

    public static String joinToString$default(
            Object[] array,
            Object separator,
            Object prefix,
            Object suffix,
            int limit,
            Object ellipsis,
            Object function,
            int omitted,
            Object marker) {
        return IterablesMockup.join(Slots.any(array), separator, prefix, suffix, function);
    }
}
