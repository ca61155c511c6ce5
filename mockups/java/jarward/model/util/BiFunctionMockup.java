package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;

import java.util.function.BiFunction;
import java.util.function.Function;

@Mockup("java.util.function.BiFunction")
public class BiFunctionMockup {
    public BiFunction<Object, Object, Object> andThen(Function<Object, Object> after) {
        BiFunction<Object, Object, Object> self = Flow.as(this);
        return (first, second) -> after.apply(self.apply(first, second));
    }
}
