package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

/** The response of a functional endpoint. Its body is checked only if it declares a content type. */
@Mockup(
        value = {
            "org.springframework.web.reactive.function.server.ServerResponse{,$BodyBuilder}",
            "org.springframework.web.servlet.function.ServerResponse{,$BodyBuilder}"
        },
        rest = Rest.INERT)
public class ServerResponseMockup extends EntityMockup {
    @Named({"ok", "accepted", "badRequest"})
    public static Object ok() {
        return new ServerResponseMockup();
    }

    public static Object status(Object status) {
        return ok();
    }

    public static Object status(int status) {
        return ok();
    }

    @Override
    @Named({"body", "bodyValue"})
    public Object body(Object value) {
        if (type != null) {
            Spring.responseBody(value, type);
        }
        return Flow.unknown("java.lang.Object", null);
    }

    public Object body(Object publisher, Object elementType) {
        return body(publisher);
    }

    @Override
    public Object build() {
        return Flow.unknown("java.lang.Object", null);
    }
}
