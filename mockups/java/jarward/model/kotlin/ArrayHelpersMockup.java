package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Elements;
import jarward.model.util.ArraysMockup;

import java.util.Collection;
import java.util.Comparator;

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

    public static Object asList(Object array) {
        return ArraysMockup.asList(array);
    }

    public static Object sortedWith(Object array, Comparator<Object> order) {
        return IterablesMockup.sortedWith(toList(array), order);
    }

    public static Object withIndex(Object array) {
        return IterablesMockup.withIndex(toList(array));
    }

    public static Object plus(Object[] array, Object element) {
        return Elements.array(Flow.either(Slots.any(array), element));
    }

    public static Object plus(Object[] array, Object[] others) {
        return plus(array, Slots.<Object>any(others));
    }

    public static Object plus(Object[] array, Collection<?> others) {
        return plus(array, Elements.<Object>of(others));
    }

    public static void fill(Object[] array, Object element, int start, int end) {
        Slots.mix(array, element);
    }

    public static void fill$default(
            Object[] array, Object element, int start, int end, int omitted, Object marker) {
        Slots.mix(array, element);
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
