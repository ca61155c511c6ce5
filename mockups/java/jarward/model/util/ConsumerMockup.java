package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;

import java.util.function.BiConsumer;
import java.util.function.Consumer;

@Mockup("java.util.function.{Consumer,BiConsumer}")
public class ConsumerMockup {
    public Consumer<Object> andThen(Consumer<Object> after) {
        Consumer<Object> self = Flow.as(this);
        return value -> {
            self.accept(value);
            after.accept(value);
        };
    }

    public BiConsumer<Object, Object> andThen(BiConsumer<Object, Object> after) {
        BiConsumer<Object, Object> self = Flow.as(this);
        return (first, second) -> {
            self.accept(first, second);
            after.accept(first, second);
        };
    }
}
