package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Reflect;
import jarward.mockup.Slots;

@Mockup(value = "java.lang.Enum", rest = Rest.INERT)
public class EnumMockup {
    private final String name;

    public EnumMockup(String name, int ordinal) {
        this.name = name;
    }

    @Named({"name", "toString"})
    public String name() {
        return name;
    }

    public int ordinal() {
        return Flow.number();
    }

    @Named("equals")
    public boolean same(Object other) {
        return this == other;
    }

    public Object getDeclaringClass() {
        return getClass();
    }

    public static Object valueOf(Object type, String name) {
        if (Flow.maybe()) {
            throw new IllegalArgumentException(name);
        }
        return constantOf(type);
    }

    /** For the enums of libraries. */
    public static Object valueOf(String name) {
        if (Flow.maybe()) {
            throw new IllegalArgumentException(name);
        }
        return Flow.unknown("java.lang.Enum", null);
    }

    /** Any constant of the enum, which may be a library's. */
    static Object constantOf(Object type) {
        return Flow.either(
                Slots.any(Reflect.invoke(type, "values", null, null)),
                Flow.unknown("java.lang.Enum", null));
    }
}
