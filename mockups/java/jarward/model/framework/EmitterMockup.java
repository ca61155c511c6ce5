package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** A body that is sent in parts. A part is plain text or JSON unless it has a type. */
@Mockup(value = "org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter", rest = Rest.INERT)
public class EmitterMockup {
    public void send(Object part, Object type) {
        Spring.responseBody(part, Flow.as(type));
    }
}
