package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Guard;
import jarward.mockup.Guards;
import jarward.mockup.Lazy;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Query;
import jarward.mockup.Slots;
import jarward.model.Elements;

import java.util.Comparator;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collector;

/** Each stage runs its callback in a loop at once, where the real one waits for the last stage. */
@Mockup("java.util.stream.{Stream,Stream$Builder,StreamSupport}")
public class StreamMockup {
    public StreamMockup() {}

    public StreamMockup(Object element) {
        Slots.mix(this, element);
    }

    @Named({"empty", "builder"})
    public static Object empty() {
        return new StreamMockup();
    }

    @Named({"of", "ofNullable"})
    public static Object of(Object element) {
        return new StreamMockup(element);
    }

    @Query(view = true)
    public static Object of(Object[] elements) {
        return new StreamMockup(Slots.any(elements));
    }

    public static Object concat(Object first, Object second) {
        return new StreamMockup(Flow.either(Slots.any(first), Slots.any(second)));
    }

    @Lazy
    public static Object generate(Supplier<?> source) {
        StreamMockup stream = new StreamMockup();
        while (Flow.maybe()) {
            Slots.mix(stream, source.get());
        }
        return stream;
    }

    @Lazy
    public static Object iterate(Object seed, UnaryOperator<Object> step) {
        StreamMockup stream = new StreamMockup(seed);
        while (Flow.maybe()) {
            Slots.mix(stream, step.apply(Slots.any(stream)));
        }
        return stream;
    }

    @Lazy
    public static Object iterate(Object seed, Predicate<Object> test, UnaryOperator<Object> step) {
        return Flow.<StreamMockup>as(iterate(seed, step)).filter(test);
    }

    public static Object stream(Spliterator<Object> source, boolean parallel) {
        StreamMockup stream = new StreamMockup();
        source.tryAdvance(stream::add);
        return stream;
    }

    @Named({"add", "accept"})
    public Object add(Object element) {
        Slots.mix(this, element);
        return this;
    }

    @Named({"build", "distinct", "sorted", "parallel", "sequential", "unordered"})
    public Object distinct() {
        return this;
    }

    @Named({"limit", "skip"})
    public Object limit(long count) {
        return new StreamMockup(Slots.any(this));
    }

    @Lazy
    public Object sorted(Comparator<Object> order) {
        while (Flow.maybe()) {
            order.compare(Slots.any(this), Slots.any(this));
        }
        return this;
    }

    @Lazy
    public Object onClose(Runnable action) {
        if (Flow.maybe()) {
            action.run();
        }
        return this;
    }

    @Lazy
    public Object peek(Consumer<Object> action) {
        return forEach(action);
    }

    @Named({"forEach", "forEachOrdered"})
    public Object forEach(Consumer<Object> action) {
        while (Flow.maybe()) {
            action.accept(Slots.any(this));
        }
        return this;
    }

    @Lazy
    @Guard
    @Named({"filter", "takeWhile"})
    public Object filter(Predicate<Object> test) {
        StreamMockup kept = new StreamMockup();
        while (Flow.maybe()) {
            Object element = Slots.any(this);
            if (test.test(element)) {
                Slots.mix(kept, element);
            }
        }
        return kept;
    }

    @Lazy
    public Object dropWhile(Predicate<Object> test) {
        testSome(test);
        return limit(0);
    }

    @Lazy
    public Object map(Function<Object, Object> function) {
        StreamMockup mapped = new StreamMockup();
        while (Flow.maybe()) {
            Slots.mix(mapped, function.apply(Slots.any(this)));
        }
        return mapped;
    }

    @Lazy
    public Object flatMap(Function<Object, Object> function) {
        StreamMockup mapped = new StreamMockup();
        while (Flow.maybe()) {
            Slots.mix(mapped, Slots.any(function.apply(Slots.any(this))));
        }
        return mapped;
    }

    @Lazy
    public Object mapMulti(BiConsumer<Object, Consumer<Object>> function) {
        StreamMockup mapped = new StreamMockup();
        while (Flow.maybe()) {
            function.accept(Slots.any(this), mapped::add);
        }
        return mapped;
    }

    @Lazy
    public Object mapToInt(ToIntFunction<Object> function) {
        int unit = Flow.number();
        while (Flow.maybe()) {
            unit = function.applyAsInt(Slots.any(this));
        }
        return new IntStreamMockup(unit);
    }

    @Lazy
    public Object mapToLong(ToLongFunction<Object> function) {
        while (Flow.maybe()) {
            function.applyAsLong(Slots.any(this));
        }
        return Flow.unknown("java.util.stream.LongStream", null);
    }

    @Lazy
    public Object mapToDouble(ToDoubleFunction<Object> function) {
        while (Flow.maybe()) {
            function.applyAsDouble(Slots.any(this));
        }
        return Flow.unknown("java.util.stream.DoubleStream", null);
    }

    @Guard
    public boolean anyMatch(Predicate<Object> test) {
        testSome(test);
        Object element = Slots.any(this);
        if (Flow.maybe()) {
            Guards.every(this, null);
            return false;
        }
        if (!test.test(element)) {
            Guards.every(this, element);
            return false;
        }
        Guards.every(this, Slots.any(this));
        return true;
    }

    @Guard
    public boolean noneMatch(Predicate<Object> test) {
        return !anyMatch(test);
    }

    @Guard
    public boolean allMatch(Predicate<Object> test) {
        testSome(test);
        Object element = Slots.any(this);
        if (Flow.maybe()) {
            Guards.every(this, null);
            return true;
        }
        if (test.test(element)) {
            Guards.every(this, element);
            return true;
        }
        Guards.every(this, Slots.any(this));
        return false;
    }

    private void testSome(Predicate<Object> test) {
        while (Flow.maybe()) {
            test.test(Slots.any(this));
        }
    }

    @Named({"count", "isParallel"})
    public int count() {
        return Flow.number();
    }

    @Named({"findFirst", "findAny"})
    public Object findFirst() {
        return new OptionalMockup(Slots.any(this));
    }

    @Named({"min", "max"})
    public Object min(Comparator<Object> order) {
        sorted(order);
        return findFirst();
    }

    public Object reduce(BinaryOperator<Object> function) {
        return new OptionalMockup(reduce(Slots.any(this), function));
    }

    public Object reduce(Object initial, BinaryOperator<Object> function) {
        return reduce(initial, function, function);
    }

    public Object reduce(
            Object initial, BiFunction<Object, Object, Object> function, Object combiner) {
        Object result = initial;
        while (Flow.maybe()) {
            result = function.apply(result, Slots.any(this));
        }
        return result;
    }

    public Object collect(Collector<Object, Object, Object> collector) {
        return collector
                .finisher()
                .apply(collect(collector.supplier(), collector.accumulator(), null));
    }

    public Object collect(
            Supplier<Object> supplier, BiConsumer<Object, Object> accumulator, Object combiner) {
        Object result = supplier.get();
        while (Flow.maybe()) {
            accumulator.accept(result, Slots.any(this));
        }
        return result;
    }

    @Named({"toList", "iterator", "spliterator"})
    public Object toList() {
        return Elements.collection(Slots.any(this));
    }

    public Object[] toArray() {
        return Elements.array(Slots.any(this));
    }

    public Object toArray(IntFunction<Object> allocate) {
        return Elements.fill(allocate.apply(Flow.number()), Slots.any(this));
    }

    public void close() {}
}
