package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;

@Mockup("java.util.concurrent.atomic.AtomicReferenceArray")
public class ReferenceArrayMockup {
    public ReferenceArrayMockup(int length) {}

    public ReferenceArrayMockup(Object[] values) {
        Slots.mix(this, Slots.any(values));
    }

    public int length() {
        return Flow.number();
    }

    public Object get(int index) {
        return Flow.either(Slots.any(this), null);
    }

    @Named({"set", "lazySet", "getAndSet"})
    public Object set(int index, Object value) {
        Slots.mix(this, value);
        return get(index);
    }

    public boolean compareAndSet(int index, Object expected, Object value) {
        Slots.mix(this, value);
        return Flow.maybe();
    }
}
