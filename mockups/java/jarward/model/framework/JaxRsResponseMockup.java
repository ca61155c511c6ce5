package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Events;

@Mockup(
        value = {
            "{javax,jakarta}.ws.rs.core.Response",
            "{javax,jakarta}.ws.rs.core.Response$ResponseBuilder"
        },
        rest = Rest.PURE)
public class JaxRsResponseMockup extends EntityMockup {
    @Named({"ok", "accepted", "noContent", "notModified", "serverError"})
    public static Object ok() {
        return new JaxRsResponseMockup();
    }

    @Named({"ok", "accepted"})
    public static Object ok(Object body) {
        return new JaxRsResponseMockup().body(body);
    }

    public static Object ok(Object body, Object mediaType) {
        EntityMockup response = new JaxRsResponseMockup();
        response.body(body);
        return response.contentType(mediaType);
    }

    @Named({"status", "created", "seeOther", "temporaryRedirect", "notModified"})
    public static Object begin(Object status) {
        return ok();
    }

    @Named("status")
    public static Object begin(int status) {
        return ok();
    }

    public static Object fromResponse(Object response) {
        EntityMockup copy = Flow.as(ok(Results.bodyOf(response), Results.typeOf(response)));
        return copy.otherHeader(Slots.any(response));
    }

    public Object status(Object status) {
        return this;
    }

    public Object status(int status) {
        return this;
    }

    @Named({"link", "links", "variant", "variants"})
    public Object describe(Object value) {
        return otherHeader(value);
    }

    public Object link(Object target, Object relation) {
        otherHeader(relation);
        return otherHeader(target);
    }

    public Object getEntity() {
        return Results.bodyOf(this);
    }

    public Object cookie(Object cookies) {
        Events.cookieSent(Slots.<NewCookieMockup>any(cookies).state);
        return otherHeader(cookies);
    }

    public Object readEntity(Object type) {
        return Flow.unknown("java.lang.Object", body);
    }
}
