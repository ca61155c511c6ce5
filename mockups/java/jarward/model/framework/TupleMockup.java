package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(value = "reactor.util.function.Tuple2", rest = Rest.PURE)
public class TupleMockup {
    private final Object first;
    private final Object second;

    public TupleMockup(Object first, Object second) {
        this.first = first;
        this.second = second;
    }

    public Object getT1() {
        return first;
    }

    public Object getT2() {
        return second;
    }
}
