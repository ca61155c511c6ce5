package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Text;
import jarward.model.Events;

/** What any server does around a handler. Reports name these methods as sources and sinks. */
public final class Http {
    private Http() {}

    public static Object parameter(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object body(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static void respond(Object body) {
        Events.page(Text.contents(body));
    }

    public static void respond(Object body, String type) {
        Events.contentType(type);
        respond(body);
    }

    public static void view(Object name) {
        Events.view(Text.contents(name));
    }
}
