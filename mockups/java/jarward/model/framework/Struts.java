package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.model.Events;

/** What Struts does around an action. Reports name these methods as sources and sinks. */
public final class Struts {
    private Struts() {}

    public static Object parameter(String type) {
        return Flow.unknown(type, Events.input());
    }

    /** Follows the result of that name, if it is the one that the action returned. */
    public static void redirect(String returned, String name, String location) {
        if (returned.equals(name)) {
            Events.redirect(location);
        }
    }
}
