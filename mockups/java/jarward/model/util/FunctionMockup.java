package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;

import java.util.function.Function;
import java.util.function.UnaryOperator;

@Mockup("java.util.function.{Function,UnaryOperator}")
public class FunctionMockup {
    public static UnaryOperator<Object> identity() {
        return value -> value;
    }

    public Function<Object, Object> andThen(Function<Object, Object> after) {
        Function<Object, Object> self = Flow.as(this);
        return value -> after.apply(self.apply(value));
    }

    public Function<Object, Object> compose(Function<Object, Object> before) {
        Function<Object, Object> self = Flow.as(this);
        return value -> self.apply(before.apply(value));
    }
}
