package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Slots;
import jarward.mockup.Text;

/**
 * The attributes of all requests, of all sessions, and so on. There is one scope of each kind, so
 * what one servlet stores, every other can read.
 */
public final class Scope {
    static final Scope PAGE = new Scope();
    public static final Scope REQUEST = new Scope();
    public static final Scope SESSION = new Scope();
    static final Scope APPLICATION = new Scope();

    /** What all models of views hold, which their requests have as attributes too. */
    public static final Scope MODELS = new Scope();

    private String name = Text.unknown();

    /** The container and libraries set attributes too. */
    public static Object get(Scope scope, String name) {
        return Flow.either(Slots.get(scope, name), Flow.unknown("java.lang.Object", null));
    }

    public static void set(Scope scope, String name, Object value) {
        scope.name = name;
        Slots.put(scope, name, value);
    }

    static String anyName(Scope scope) {
        return scope.name;
    }

    /** The attributes of a request. */
    public static Scope request() {
        return Flow.either(REQUEST, MODELS);
    }

    public static Scope any() {
        return Flow.either(attributes(), MODELS);
    }

    public static Scope attributes() {
        return Flow.either(Flow.either(PAGE, REQUEST), Flow.either(SESSION, APPLICATION));
    }
}
