package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;

import java.util.function.Predicate;

@Mockup("java.util.function.Predicate")
public class PredicateMockup {
    public static Predicate<Object> not(Predicate<Object> test) {
        return value -> !test.test(value);
    }

    public static Predicate<Object> isEqual(Object expected) {
        return value -> Guards.same(value, expected);
    }

    public Predicate<Object> negate() {
        return not(Flow.as(this));
    }

    public Predicate<Object> and(Predicate<Object> other) {
        Predicate<Object> self = Flow.as(this);
        return value -> self.test(value) && other.test(value);
    }

    public Predicate<Object> or(Predicate<Object> other) {
        Predicate<Object> self = Flow.as(this);
        return value -> self.test(value) || other.test(value);
    }
}
