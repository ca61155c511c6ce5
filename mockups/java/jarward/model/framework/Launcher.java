package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.model.Events;

/** What a process is started with. Reports name this method as the source. */
public final class Launcher {
    private Launcher() {}

    public static Object argument(String type) {
        return Flow.unknown(type, Events.input());
    }
}
