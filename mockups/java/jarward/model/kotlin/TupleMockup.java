package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;

@Mockup("kotlin.{Pair,Triple,TuplesKt,collections.IndexedValue}")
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

    public TupleMockup(int index, Object value) {
        this(Text.unknown(), value);
    }

    public static Object to(Object first, Object second) {
        return new TupleMockup(first, second);
    }

    @Named({"getFirst", "component1"})
    public Object getFirst() {
        return first;
    }

    @Named({"getSecond", "component2", "getValue"})
    public Object getSecond() {
        return second;
    }

    @Named({"getThird", "component3"})
    public Object getThird() {
        return third;
    }

    public int getIndex() {
        return Flow.number();
    }

    public String toString() {
        return Text.of(first) + ", " + Text.of(second) + Text.of(third);
    }
}
