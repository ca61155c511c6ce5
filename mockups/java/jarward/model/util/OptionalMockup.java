package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;

import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

@Mockup({"java.util.Optional", "com.google.common.base.Optional"})
public class OptionalMockup {
    private final Object value;

    public OptionalMockup(Object value) {
        this.value = value;
    }

    @Named({"empty", "absent"})
    public static Object empty() {
        return new OptionalMockup(null);
    }

    @Named({"of", "ofNullable", "fromNullable"})
    public static Object of(Object value) {
        return new OptionalMockup(value);
    }

    @Named({"isPresent", "isEmpty"})
    public boolean isPresent() {
        return Flow.maybe();
    }

    @Named({"get", "orElseThrow", "orNull"})
    public Object get() {
        return value;
    }

    @Named({"orElse", "or"})
    public Object orElse(Object fallback) {
        return Flow.either(value, fallback);
    }

    public Object orElseGet(Supplier<?> fallback) {
        return Flow.maybe() ? value : fallback.get();
    }

    public Object or(Supplier<?> fallback) {
        return Flow.maybe() ? this : fallback.get();
    }

    public Object orElseThrow(Supplier<Throwable> failure) throws Throwable {
        if (Flow.maybe()) {
            throw failure.get();
        }
        return value;
    }

    public void ifPresent(Consumer<Object> action) {
        if (Flow.maybe()) {
            action.accept(value);
        }
    }

    public void ifPresentOrElse(Consumer<Object> action, Runnable otherwise) {
        if (Flow.maybe()) {
            action.accept(value);
        } else {
            otherwise.run();
        }
    }

    public Object filter(Predicate<Object> test) {
        Object candidate = value;
        return new OptionalMockup(Flow.maybe() && test.test(candidate) ? candidate : null);
    }

    public Object map(Function<Object, Object> function) {
        return new OptionalMockup(Flow.maybe() ? function.apply(value) : null);
    }

    public Object flatMap(Function<Object, Object> function) {
        return Flow.maybe() ? function.apply(value) : empty();
    }

    public Object stream() {
        return new StreamMockup(value);
    }

    public String toString() {
        return Text.of(value);
    }
}
