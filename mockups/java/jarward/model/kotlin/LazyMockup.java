package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Slots;

@Mockup("kotlin.{Lazy,LazyKt}")
public class LazyMockup {
    private final Object initialiser;

    private LazyMockup(Object initialiser) {
        this.initialiser = initialiser;
    }

    public static Object lazy(Object initialiser) {
        return new LazyMockup(initialiser);
    }

    public static Object lazy(Object mode, Object initialiser) {
        return lazy(initialiser);
    }

    public Object getValue() {
        if (Flow.maybe()) {
            Slots.mix(this, Flow.call(initialiser, "invoke"));
        }
        return Slots.any(this);
    }

    public boolean isInitialized() {
        return Flow.maybe();
    }
}
