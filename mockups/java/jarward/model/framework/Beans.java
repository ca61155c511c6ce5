package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Reflect;
import jarward.mockup.Text;

/** What binders and copiers do to the application's objects. */
public final class Beans {
    private Beans() {}

    public static void copy(Object source, Object target) {
        Reflect.copy(source, target);
        runSetters(target, source);
    }

    public static void set(Object target, String property, Object value) {
        Reflect.write(Reflect.classOf(target), property, target, value);
        runSetters(target, value);
    }

    /** Any property, at any depth. */
    public static Object read(Object source) {
        return Json.converted(source);
    }

    /** A new object, all of whose fields hold all the text of the source. */
    public static Object made(Object type, Object source) {
        Object value = Json.converted(source);
        build(type, value);
        return value;
    }

    /** Runs the application's code that takes part in building an object of the type from the value. */
    public static void build(Object type, Object value) {
        while (Flow.maybe()) {
            Reflect.invoke(type, Reflect.BUILDERS, null, value);
        }
    }

    private static void runSetters(Object target, Object source) {
        Object value = Json.converted(source);
        while (Flow.maybe()) {
            Reflect.invoke(Text.unknown(), Reflect.SETTERS, target, value);
        }
    }
}
