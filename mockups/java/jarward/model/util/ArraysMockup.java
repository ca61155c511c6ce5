package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Query;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Aliases;
import jarward.model.Elements;
import jarward.model.Units;

import java.util.Comparator;
import java.util.function.IntFunction;

@Mockup(value = "java.util.Arrays", rest = Rest.INERT)
public class ArraysMockup {
    /** Both have escaped, so each sees what is ever written to the other. */
    public static Object asList(Object array) {
        Object list = Aliases.shared(spliterator(array));
        Slots.mix(array, Slots.any(list));
        return list;
    }

    public static Object spliterator(Object array) {
        return Elements.collection(Slots.any(Aliases.shared(array)));
    }

    @Query(view = true)
    public static Object stream(Object[] array) {
        return new StreamMockup(Slots.any(Aliases.shared(array)));
    }

    public static Object stream(Object[] array, int from, int to) {
        return new StreamMockup(Slots.any(Aliases.shared(array)));
    }

    public static Object stream(int[] array) {
        return new IntStreamMockup(array[Flow.number()]);
    }

    public static Object stream(int[] array, int from, int to) {
        return stream(array);
    }

    /** The original stands for the copy, since only it has the right type. */
    public static Object copyOf(Object array, int length) {
        return Flow.either(array, Elements.array(Slots.any(array)));
    }

    public static Object copyOf(Object array, int length, Object type) {
        return copyOf(array, length);
    }

    public static Object copyOf(char[] array, int length) {
        return Units.chars(array);
    }

    public static Object copyOf(byte[] array, int length) {
        return Units.bytes(array);
    }

    public static Object copyOfRange(Object array, int from, int to) {
        Slots.shuffle(array);
        return copyOf(array, to);
    }

    public static Object copyOfRange(Object array, int from, int to, Object type) {
        return copyOfRange(array, from, to);
    }

    public static Object copyOfRange(char[] array, int from, int to) {
        return Units.chars(array);
    }

    public static Object copyOfRange(byte[] array, int from, int to) {
        return Units.bytes(array);
    }

    public static void fill(Object[] array, Object element) {
        Slots.mix(array, element);
    }

    public static void fill(Object[] array, int from, int to, Object element) {
        Slots.mix(array, element);
    }

    public static void fill(char[] array, char unit) {
        array[Flow.number()] = unit;
    }

    public static void fill(char[] array, int from, int to, char unit) {
        array[Flow.number()] = unit;
    }

    public static void fill(byte[] array, byte unit) {
        array[Flow.number()] = unit;
    }

    public static void fill(byte[] array, int from, int to, byte unit) {
        array[Flow.number()] = unit;
    }

    @Named({"setAll", "parallelSetAll"})
    public static void setAll(Object[] array, IntFunction<Object> function) {
        while (Flow.maybe()) {
            Slots.mix(array, function.apply(Flow.number()));
        }
    }

    public static void sort(Object[] array) {
        CollectionsMockup.sort(array);
    }

    public static void parallelSort(Comparable<?>[] array) {
        CollectionsMockup.sort(array);
    }

    @Named({"sort", "parallelSort"})
    public static void sort(Object array) {
        Slots.shuffle(array);
    }

    @Named({"sort", "parallelSort"})
    public static void sort(Object array, int from, int to) {
        Slots.shuffle(array);
    }

    @Named({"sort", "parallelSort"})
    public static void sort(Object array, Comparator<Object> order) {
        new CollectionMockup((Object[]) array).sort(order);
        Slots.shuffle(array);
    }

    @Named({"sort", "parallelSort"})
    public static void sort(Object array, int from, int to, Comparator<Object> order) {
        sort(array, order);
    }

    public static String toString(Object[] array) {
        return "[" + Elements.joined(", ", Slots.any(array)) + "]";
    }

    public static String toString(char[] array) {
        return Text.rearranged(array);
    }

    public static String deepToString(Object[] array) {
        return Text.rearranged(Text.deepContents(array));
    }
}
