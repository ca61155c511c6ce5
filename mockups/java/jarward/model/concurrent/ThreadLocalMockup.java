package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Slots;

import java.util.function.Supplier;

@Mockup("java.lang.{ThreadLocal,InheritableThreadLocal}")
public class ThreadLocalMockup {
    private Supplier<?> initial = null;

    public static Object withInitial(Supplier<?> initial) {
        ThreadLocalMockup local = new ThreadLocalMockup();
        local.initial = initial;
        return local;
    }

    public Object initialValue() {
        return initial == null ? null : initial.get();
    }

    public Object get() {
        if (Flow.maybe()) {
            Slots.mix(this, initialValue());
        }
        return Slots.any(this);
    }

    public void set(Object value) {
        Slots.mix(this, value);
    }

    public void remove() {}
}
