package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.model.Events;

/** What comes over a WebSocket, from a broker or in a remote call. Reports name these methods as sources. */
public final class Messages {
    private Messages() {}

    public static Object received(String type) {
        return Flow.unknown(type, Events.input());
    }

    /** Hands the messages of a stream to the observer that a service returns. */
    public static void stream(Object observer) {
        while (Flow.maybe()) {
            Flow.call(observer, "onNext", received("java.lang.Object"));
        }
        Flow.call(observer, "onCompleted");
    }
}
