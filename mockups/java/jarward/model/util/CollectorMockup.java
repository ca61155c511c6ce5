package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;

import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collector;

/**
 * A collector makes its container when it is created, not when it is used. That happens in the
 * application's method, so the results of different pipelines get different regions.
 */
@Mockup("java.util.stream.{Collector,Collectors}")
public class CollectorMockup {
    private final Supplier<Object> supplier;
    private final BiConsumer<Object, Object> accumulator;
    private final Function<Object, Object> finisher;

    private CollectorMockup(
            Supplier<Object> supplier,
            BiConsumer<Object, Object> accumulator,
            Function<Object, Object> finisher) {
        this.supplier = supplier;
        this.accumulator = accumulator;
        this.finisher = finisher;
    }

    public Supplier<Object> supplier() {
        return supplier;
    }

    public BiConsumer<Object, Object> accumulator() {
        return accumulator;
    }

    public Function<Object, Object> finisher() {
        return finisher;
    }

    public static Object of(
            Supplier<Object> supplier,
            BiConsumer<Object, Object> accumulator,
            Object combiner,
            Object traits) {
        return new CollectorMockup(supplier, accumulator, result -> result);
    }

    public static Object of(
            Supplier<Object> supplier,
            BiConsumer<Object, Object> accumulator,
            Object combiner,
            Function<Object, Object> finisher,
            Object traits) {
        return new CollectorMockup(supplier, accumulator, finisher);
    }

    @Named({"toList", "toSet", "toUnmodifiableList", "toUnmodifiableSet"})
    public static Collector<Object, Object, Object> toList() {
        return into(new CollectionMockup(), (list, element) -> Slots.mix(list, element));
    }

    public static Object toCollection(Supplier<Object> supplier) {
        return into(
                supplier.get(),
                (result, element) -> Flow.<Collection<Object>>as(result).add(element));
    }

    public static Object joining() {
        return joining("", "", "");
    }

    public static Object joining(Object separator) {
        return joining(separator, "", "");
    }

    public static Object joining(Object separator, Object prefix, Object suffix) {
        return collectingAndThen(
                toList(),
                parts ->
                        Text.of(prefix)
                                + Elements.joined(separator, Slots.any(parts))
                                + Text.of(suffix));
    }

    public static Object counting() {
        return collectingAndThen(toList(), elements -> Flow.number());
    }

    @Named({"toMap", "toUnmodifiableMap", "toConcurrentMap"})
    public static Object toMap(Function<Object, Object> key, Function<Object, Object> value) {
        return into(
                new MapMockup(),
                (map, element) -> put(map, key.apply(element), value.apply(element)));
    }

    @Named({"toMap", "toUnmodifiableMap", "toConcurrentMap"})
    public static Object toMap(
            Function<Object, Object> key,
            Function<Object, Object> value,
            BinaryOperator<Object> merge) {
        return merging(new MapMockup(), key, value, merge);
    }

    @Named({"toMap", "toConcurrentMap"})
    public static Object toMap(
            Function<Object, Object> key,
            Function<Object, Object> value,
            BinaryOperator<Object> merge,
            Supplier<Object> map) {
        return merging(map.get(), key, value, merge);
    }

    @Named({"groupingBy", "groupingByConcurrent"})
    public static Object groupingBy(Function<Object, Object> key) {
        return grouping(new MapMockup(), key, toList());
    }

    @Named({"groupingBy", "groupingByConcurrent"})
    public static Object groupingBy(
            Function<Object, Object> key, Collector<Object, Object, Object> group) {
        return grouping(new MapMockup(), key, group);
    }

    @Named({"groupingBy", "groupingByConcurrent"})
    public static Object groupingBy(
            Function<Object, Object> key,
            Supplier<Object> map,
            Collector<Object, Object, Object> group) {
        return grouping(map.get(), key, group);
    }

    public static Object partitioningBy(Predicate<Object> test) {
        return grouping(new MapMockup(), element -> test.test(element), toList());
    }

    public static Object partitioningBy(
            Predicate<Object> test, Collector<Object, Object, Object> group) {
        return grouping(new MapMockup(), element -> test.test(element), group);
    }

    public static Object mapping(
            Function<Object, Object> function, Collector<Object, Object, Object> next) {
        return new CollectorMockup(
                next.supplier(),
                (result, element) -> next.accumulator().accept(result, function.apply(element)),
                next.finisher());
    }

    public static Object flatMapping(
            Function<Object, Object> function, Collector<Object, Object, Object> next) {
        return mapping(element -> Slots.any(function.apply(element)), next);
    }

    public static Object filtering(Predicate<Object> test, Collector<Object, Object, Object> next) {
        return mapping(element -> test.test(element) ? element : null, next);
    }

    @Named({"minBy", "maxBy"})
    public static Object minBy(Comparator<Object> order) {
        return collectingAndThen(
                toList(), elements -> new StreamMockup(Slots.any(elements)).min(order));
    }

    public static Object collectingAndThen(
            Collector<Object, Object, Object> first, Function<Object, Object> function) {
        return new CollectorMockup(
                first.supplier(),
                first.accumulator(),
                result -> function.apply(first.finisher().apply(result)));
    }

    private static Collector<Object, Object, Object> into(
            Object container, BiConsumer<Object, Object> accumulator) {
        return Flow.as(new CollectorMockup(() -> container, accumulator, result -> result));
    }

    private static Object merging(
            Object container,
            Function<Object, Object> key,
            Function<Object, Object> value,
            BinaryOperator<Object> merge) {
        return into(
                container,
                (map, element) ->
                        Flow.<Map<Object, Object>>as(map)
                                .merge(key.apply(element), value.apply(element), merge));
    }

    private static Object grouping(
            Object container,
            Function<Object, Object> key,
            Collector<Object, Object, Object> group) {
        return into(
                container,
                (map, element) ->
                        put(map, key.apply(element), new StreamMockup(element).collect(group)));
    }

    private static void put(Object map, Object key, Object value) {
        Flow.<Map<Object, Object>>as(map).putIfAbsent(key, value);
    }
}
