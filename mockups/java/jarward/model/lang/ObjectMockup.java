package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Reflect;
import jarward.mockup.Slots;
import jarward.mockup.Text;

@Mockup("java.lang.Object")
public class ObjectMockup {
    public String toString() {
        return Text.rearranged(this);
    }

    public boolean equals(Object other) {
        return Flow.maybe();
    }

    public int hashCode() {
        return Flow.number();
    }

    public Object clone() {
        return Slots.copy(this);
    }

    @Named("getClass")
    public Object type() {
        return new ClassMockup(Reflect.classOf(this));
    }

    @Named({"wait", "notify", "notifyAll", "finalize"})
    public void signal() {}

    @Named("wait")
    public void signal(long milliseconds) {}

    @Named("wait")
    public void signal(long milliseconds, int nanoseconds) {}
}
