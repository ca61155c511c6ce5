package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;

/** A cell that holds one object. */
@Mockup({
    "java.lang.ref.{Reference,WeakReference,SoftReference,PhantomReference}",
    "java.util.concurrent.atomic.AtomicReference"
})
public class ReferenceMockup {
    private Object value;

    public ReferenceMockup() {
        value = null;
    }

    public ReferenceMockup(Object value) {
        this.value = value;
    }

    public ReferenceMockup(Object value, Object queue) {
        this.value = value;
    }

    /** A weak reference may have been cleared. */
    @Named({"get", "getPlain", "getAcquire", "getOpaque"})
    public Object get() {
        return Flow.either(value, null);
    }

    @Named({"set", "lazySet", "setPlain", "setRelease", "setOpaque", "getAndSet"})
    public Object set(Object value) {
        Object old = this.value;
        this.value = value;
        return old;
    }

    @Named({"compareAndSet", "weakCompareAndSet", "weakCompareAndSetPlain"})
    public boolean compareAndSet(Object expected, Object value) {
        compareAndExchange(expected, value);
        return Flow.maybe();
    }

    public Object compareAndExchange(Object expected, Object value) {
        return set(Flow.either(this.value, value));
    }

    @Named({"updateAndGet", "getAndUpdate"})
    public Object update(UnaryOperator<Object> function) {
        value = Flow.either(value, function.apply(value));
        return value;
    }

    @Named({"accumulateAndGet", "getAndAccumulate"})
    public Object accumulate(Object operand, BinaryOperator<Object> function) {
        value = Flow.either(value, function.apply(value, operand));
        return value;
    }

    public void clear() {
        value = null;
    }

    public String toString() {
        return Text.of(value);
    }
}
