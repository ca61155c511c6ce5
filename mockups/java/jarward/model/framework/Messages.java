package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.model.Events;

/** What a client sends over a WebSocket. Reports name this method as the source. */
public final class Messages {
    private Messages() {}

    public static Object received(String type) {
        return Flow.unknown(type, Events.input());
    }
}
