package jarward.model.lang;

import jarward.mockup.Fallback;
import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Reflect;
import jarward.mockup.Slots;
import jarward.model.Elements;

import java.util.List;

@Mockup("java.lang.invoke.MethodHandle")
public class MethodHandleMockup {
    private final String owner;
    private final String name;

    MethodHandleMockup(String owner, String name) {
        this.owner = owner;
        this.name = name;
    }

    public Object bindTo(Object argument) {
        Slots.mix(this, argument);
        return this;
    }

    public Object asType(Object signature) {
        return this;
    }

    public Object invokeWithArguments(Object[] arguments) {
        return call(Slots.any(arguments));
    }

    public Object invokeWithArguments(List<?> arguments) {
        return call(Elements.of(arguments));
    }

    /** {@code invoke} and {@code invokeExact} take any parameters. */
    @Fallback
    public Object invokeWithAny(Object argument) {
        return call(argument);
    }

    private Object call(Object argument) {
        Object any = Flow.either(argument, Slots.any(this));
        return Reflect.invoke(owner, name, any, any);
    }
}
