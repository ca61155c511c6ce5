package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** A stream of events is no page, whatever the type of its parts. */
@Mockup(value = "org.springframework.web.servlet.mvc.method.annotation.SseEmitter", rest = Rest.INERT)
public class EventEmitterMockup {
    public void send(Object part, Object type) {}
}
