package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Lazy;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.lang.UnitBoxMockup;

import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** The numbers may be characters. */
@Mockup(value = "java.util.stream.IntStream", rest = Rest.PURE)
public class IntStreamMockup {
    private final int unit;

    public IntStreamMockup(int unit) {
        this.unit = unit;
    }

    @Named({"range", "rangeClosed"})
    public static Object range(int from, int to) {
        return new IntStreamMockup(Flow.number());
    }

    public static Object of(int unit) {
        return new IntStreamMockup(unit);
    }

    @Named({"distinct", "sorted", "parallel", "sequential"})
    public Object distinct() {
        return this;
    }

    @Named({"limit", "skip"})
    public Object limit(long count) {
        return this;
    }

    @Lazy
    public Object peek(IntConsumer action) {
        return forEach(action);
    }

    @Named({"forEach", "forEachOrdered"})
    public Object forEach(IntConsumer action) {
        while (Flow.maybe()) {
            action.accept(unit);
        }
        return this;
    }

    @Lazy
    @Named({"filter", "takeWhile"})
    public Object filter(IntPredicate test) {
        int kept = Flow.number();
        while (Flow.maybe()) {
            int candidate = unit;
            if (test.test(candidate)) {
                kept = candidate;
            }
        }
        return new IntStreamMockup(kept);
    }

    @Lazy
    public Object map(IntUnaryOperator function) {
        int mapped = Flow.number();
        while (Flow.maybe()) {
            mapped = function.applyAsInt(unit);
        }
        return new IntStreamMockup(mapped);
    }

    @Lazy
    public Object mapToObj(IntFunction<Object> function) {
        StreamMockup mapped = new StreamMockup();
        while (Flow.maybe()) {
            Slots.mix(mapped, function.apply(unit));
        }
        return mapped;
    }

    public Object boxed() {
        return new StreamMockup(new UnitBoxMockup(unit));
    }

    @Named({"anyMatch", "allMatch", "noneMatch"})
    public boolean anyMatch(IntPredicate test) {
        while (Flow.maybe()) {
            test.test(unit);
        }
        return Flow.maybe();
    }

    public Object collect(
            Supplier<Object> supplier, ObjIntConsumer<Object> accumulator, Object combiner) {
        Object result = supplier.get();
        while (Flow.maybe()) {
            accumulator.accept(result, unit);
        }
        return result;
    }

    public int[] toArray() {
        int[] array = new int[Flow.number()];
        array[Flow.number()] = unit;
        return array;
    }
}
