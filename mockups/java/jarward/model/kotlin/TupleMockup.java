package jarward.model.kotlin;

import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;

@Mockup("kotlin.{Pair,Triple,TuplesKt}")
public class TupleMockup {
    final Object first;
    final Object second;
    private final Object third;

    public TupleMockup(Object first, Object second) {
        this(first, second, "");
    }

    public TupleMockup(Object first, Object second, Object third) {
        this.first = first;
        this.second = second;
        this.third = third;
    }

    public static Object to(Object first, Object second) {
        return new TupleMockup(first, second);
    }

    @Named({"getFirst", "component1"})
    public Object getFirst() {
        return first;
    }

    @Named({"getSecond", "component2"})
    public Object getSecond() {
        return second;
    }

    @Named({"getThird", "component3"})
    public Object getThird() {
        return third;
    }

    public String toString() {
        return Text.of(first) + ", " + Text.of(second) + Text.of(third);
    }
}
