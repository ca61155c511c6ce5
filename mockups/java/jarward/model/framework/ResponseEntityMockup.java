package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

import java.util.Optional;
import java.util.function.Consumer;

@Mockup(
        value = {
            "org.springframework.http.{HttpEntity,ResponseEntity}",
            "org.springframework.http.ResponseEntity${BodyBuilder,HeadersBuilder}"
        },
        rest = Rest.PURE)
public class ResponseEntityMockup extends EntityMockup {
    public ResponseEntityMockup() {}

    /** The argument may be the status or the headers, which are never sent as text. */
    public ResponseEntityMockup(Object body) {
        this.body = body;
    }

    public ResponseEntityMockup(Object body, Object statusOrHeaders) {
        this.body = body;
    }

    public ResponseEntityMockup(Object body, Object headers, Object status) {
        this.body = body;
        headers(headers);
    }

    public ResponseEntityMockup(Object body, Object headers, int status) {
        this(body, headers, null);
    }

    @Named({
        "ok",
        "accepted",
        "noContent",
        "badRequest",
        "notFound",
        "unprocessableEntity",
        "internalServerError"
    })
    public static Object ok() {
        return new ResponseEntityMockup();
    }

    @Named({"status", "created"})
    public static Object status(Object status) {
        return ok();
    }

    public static Object status(int status) {
        return ok();
    }

    @Named({"ok", "ofNullable"})
    public static Object ok(Object body) {
        return new ResponseEntityMockup(body);
    }

    public static Object of(Optional<?> body) {
        return ok(body.get());
    }

    public Object headers(Object headers) {
        String own = headers == null ? null : Flow.<HttpHeadersMockup>as(headers).type;
        type = own == null ? type : own;
        return this;
    }

    public Object headers(Consumer<Object> setter) {
        HttpHeadersMockup headers = new HttpHeadersMockup();
        setter.accept(headers);
        return headers((Object) headers);
    }
}
