package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Lazy;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Aliases;
import jarward.model.Elements;
import jarward.model.util.CollectionMockup;

import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** The helpers that are not inlined. A sequence is a collection whose stages run at once. */
@Mockup({
    "kotlin.collections.{CollectionsKt,SetsKt}",
    "kotlin.sequences.SequencesKt",
    "kotlin.enums.EnumEntriesKt"
})
public class IterablesMockup {
    @Named({"emptyList", "emptySet", "emptySequence", "createListBuilder", "createSetBuilder"})
    public static Object emptyList() {
        return new CollectionMockup();
    }

    @Named({"listOf", "listOfNotNull", "setOf", "sequenceOf"})
    public static Object listOf(Object element) {
        return CollectionMockup.of(element);
    }

    @Named({
        "listOf",
        "listOfNotNull",
        "mutableListOf",
        "arrayListOf",
        "setOf",
        "mutableSetOf",
        "hashSetOf",
        "linkedSetOf",
        "sortedSetOf",
        "sequenceOf"
    })
    public static Object listOf(Object[] elements) {
        return new CollectionMockup(elements);
    }

    public static Object enumEntries(Enum<?>[] constants) {
        return new CollectionMockup(constants);
    }

    public static Object build(Object builder) {
        return builder;
    }

    public static int collectionSizeOrDefault(Object source, int fallback) {
        return Flow.number();
    }

    @Named({"count", "getLastIndex", "any", "none"})
    public static int count(Object source) {
        return Flow.number();
    }

    public static int indexOf(Object source, Object element) {
        return Flow.number();
    }

    @Named({"throwIndexOverflow", "throwCountOverflow"})
    public static void overflow() {}

    public static boolean contains(Object source, Object element) {
        return Guards.member(element, source, Slots.any(source));
    }

    @Named({
        "first",
        "firstOrNull",
        "last",
        "lastOrNull",
        "single",
        "singleOrNull",
        "minOrNull",
        "maxOrNull"
    })
    public static Object first(Object source) {
        return Flow.either(Elements.of(source), null);
    }

    @Named({"getOrNull", "elementAt", "elementAtOrNull"})
    public static Object getOrNull(Object source, int position) {
        return first(source);
    }

    @Named({
        "removeFirst",
        "removeLast",
        "removeFirstOrNull",
        "removeLastOrNull",
        "sort",
        "reverse"
    })
    public static Object removeFirst(Object list) {
        Slots.shuffle(list);
        return first(list);
    }

    public static void sortWith(List<Object> list, Comparator<Object> order) {
        list.sort(order);
    }

    @Named({
        "toList",
        "toMutableList",
        "toSet",
        "toMutableSet",
        "toHashSet",
        "toSortedSet",
        "asSequence",
        "asIterable",
        "distinct",
        "sorted",
        "sortedDescending",
        "reversed",
        "asReversed",
        "shuffled",
        "filterNotNull"
    })
    public static Object toList(Object source) {
        return new CollectionMockup(source);
    }

    @Named({"take", "takeLast", "drop", "dropLast"})
    public static Object take(Object source, int count) {
        return toList(source);
    }

    @Named({"minus", "subtract", "intersect", "slice"})
    public static Object minus(Object source, Object others) {
        return toList(source);
    }

    public static Object sortedWith(Object source, Comparator<Object> order) {
        CollectionMockup copy = new CollectionMockup(source);
        copy.sort(order);
        return copy;
    }

    public static Object plus(Object source, Object element) {
        return Elements.collection(Flow.either(Elements.of(source), element));
    }

    @Named({"plus", "union"})
    public static Object plus(Object source, Iterable<?> others) {
        return plus(source, Elements.<Object>of(others));
    }

    public static Object plus(Object source, Object[] others) {
        return plus(source, Slots.<Object>any(others));
    }

    public static Object flatten(Object source) {
        return toList(Elements.of(source));
    }

    public static Object chunked(Object source, int size) {
        return Elements.collection(toList(source));
    }

    public static Object windowed$default(
            Object source, int size, int step, boolean isPartial, int omitted, Object marker) {
        return chunked(source, size);
    }

    public static Object withIndex(Object source) {
        return Elements.collection(new TupleMockup(Text.unknown(), Elements.of(source)));
    }

    public static Object zipWithNext(Object source) {
        return zip(source, source);
    }

    @Lazy
    public static Object generateSequence(Object seed, Object next) {
        Object elements = Aliases.shared(Elements.collection(seed));
        while (Flow.maybe()) {
            Slots.mix(elements, Flow.call(next, "invoke", Slots.<Object>any(elements)));
        }
        return elements;
    }

    @Lazy
    public static Object generateSequence(Object next) {
        CollectionMockup elements = new CollectionMockup();
        while (Flow.maybe()) {
            Slots.mix(elements, Flow.call(next, "invoke"));
        }
        return elements;
    }

    @Lazy
    public static Object sequence(Object block) {
        GeneratorMockup scope = new GeneratorMockup();
        Flow.call(block, "invoke", scope, new SuspensionMockup());
        return Elements.collection(Slots.any(scope));
    }

    public static Object zip(Object first, Object second) {
        return Elements.collection(new TupleMockup(Elements.of(first), Elements.of(second)));
    }

    public static boolean addAll(Collection<Object> destination, Object source) {
        return destination.addAll(Flow.as(toList(source)));
    }

    public static boolean addAll(Collection<Object> destination, Object[] source) {
        return destination.addAll(Flow.as(listOf(source)));
    }

    public static Object toCollection(Object source, Collection<Object> destination) {
        addAll(destination, source);
        return destination;
    }

    @Lazy
    @Named({"map", "mapNotNull"})
    public static Object map(Object source, Object function) {
        CollectionMockup mapped = new CollectionMockup();
        while (Flow.maybe()) {
            Slots.mix(mapped, Flow.call(function, "invoke", Elements.<Object>of(source)));
        }
        return mapped;
    }

    @Named({"flatMap", "flatMapIterable"})
    public static Object flatMap(Object source, Object function) {
        return flatten(map(source, function));
    }

    @Named({"filter", "filterNot", "onEach", "takeWhile", "dropWhile", "distinctBy"})
    public static Object filter(Object source, Object test) {
        map(source, test);
        return toList(source);
    }

    public static String joinToString(
            Object source,
            Object separator,
            Object prefix,
            Object suffix,
            int limit,
            Object ellipsis,
            Object function) {
        return join(Elements.of(source), separator, prefix, suffix, function);
    }

    public static String joinToString$default(
            Object source,
            Object separator,
            Object prefix,
            Object suffix,
            int limit,
            Object ellipsis,
            Object function,
            int omitted,
            Object marker) {
        return join(Elements.of(source), separator, prefix, suffix, function);
    }

    public static Object joinTo$default(
            Object source,
            Appendable output,
            Object separator,
            Object prefix,
            Object suffix,
            int limit,
            Object ellipsis,
            Object function,
            int omitted,
            Object marker)
            throws IOException {
        output.append(join(Elements.of(source), separator, prefix, suffix, function));
        return output;
    }

    /** A parameter that was left out is null. */
    static String join(
            Object element, Object separator, Object prefix, Object suffix, Object function) {
        Object part = element;
        if (function != null) {
            part = "";
            while (Flow.maybe()) {
                part = Flow.call(function, "invoke", element);
            }
        }
        return textOr(prefix, "")
                + Elements.joined(textOr(separator, ", "), part)
                + textOr(suffix, "");
    }

    private static String textOr(Object text, String fallback) {
        return text == null ? fallback : Text.of(text);
    }
}
