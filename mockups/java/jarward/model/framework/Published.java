package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;

/** The events that the beans of a container publish. Each listener gets those of its type. */
@Mockup(
        value = {
            "org.springframework.context.{ApplicationEventPublisher,event.ApplicationEventMulticaster}",
            "{javax,jakarta}.enterprise.event.Event"
        },
        rest = Rest.PURE)
public class Published {
    private static Object published;

    @Named({"publishEvent", "multicastEvent", "fire", "fireAsync"})
    public void publishEvent(Object event) {
        publish(event);
    }

    /** The container and libraries publish events too. */
    public static Object event() {
        return Flow.either(published, Flow.unknown("java.lang.Object", null));
    }

    /** Of a collection that a listener returns, each element is an event. */
    public static void publish(Object event) {
        published = Flow.either(event, Slots.any(event));
    }
}
