package jarward.model.server;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.Events;
import jarward.model.framework.EntityMockup;

@Mockup(value = "io.micronaut.http.{HttpResponse,MutableHttpResponse}", rest = Rest.PURE)
public class Micronaut extends EntityMockup {
    @Named({"ok", "accepted", "badRequest", "notFound", "serverError"})
    public static Object ok() {
        return new Micronaut();
    }

    @Named({"ok", "created", "badRequest", "notFound", "serverError"})
    public static Object ok(Object body) {
        return new Micronaut().body(body);
    }

    public static Object status(Object status) {
        return ok();
    }

    public Object header(Object name, Object value) {
        Events.header(name, value);
        return header(Flow.<String>as(name), value);
    }
}
