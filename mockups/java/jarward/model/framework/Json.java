package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Slots;
import jarward.mockup.Text;

/** Moves text between JSON and objects of any class, which a cast then narrows. */
final class Json {
    private Json() {}

    /** From text, bytes, a stream, a reader or a tree. */
    static Object parsed(Object json) {
        return Flow.unknown("java.lang.Object", Text.decoded(json));
    }

    /** For libraries that build objects through their constructors and setters. */
    static Object parsed(Object json, Object type) {
        Object value = parsed(json);
        Beans.build(type, value);
        return value;
    }

    static Object converted(Object value) {
        return Flow.unknown("java.lang.Object", Text.deepContents(value));
    }

    /** The target is a bean, a collection or a tree. */
    static Object merged(Object target, Object source) {
        Beans.copy(source, target);
        Slots.mix(target, converted(source));
        return target;
    }

    static String printed(Object value) {
        return Text.rearranged(Flow.either(Text.deepContents(value), Text.unknown()));
    }
}
