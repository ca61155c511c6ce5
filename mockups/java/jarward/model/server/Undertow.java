package jarward.model.server;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Events;
import jarward.model.framework.Http;
import jarward.model.servlet.ResponseMockup;

/** Undertow's exchange. Guidelines say which of its methods return input. */
public final class Undertow {
    private Undertow() {}

    @Mockup(value = "io.undertow.server.HttpServerExchange", rest = Rest.INERT)
    public static class Exchange {
        public Object getOutputStream() {
            return new ResponseMockup().getOutputStream();
        }

        public Object putAttachment(Object key, Object value) {
            Object old = Slots.any(this);
            Slots.mix(this, value);
            return old;
        }

        @Named({"getAttachment", "removeAttachment"})
        public Object getAttachment(Object key) {
            return Flow.either(Slots.any(this), Flow.unknown("java.lang.Object", null));
        }
    }

    @Mockup(value = {"io.undertow.util.HeaderMap", "org.eclipse.jetty.http.HttpFields$Mutable"}, rest = Rest.PURE)
    public static class Headers {
        @Named({"put", "add"})
        public Object put(Object name, Object value) {
            Events.header(name, value);
            Slots.mix(this, value);
            return this;
        }
    }

    @Mockup(value = "io.undertow.io.Sender", rest = Rest.INERT)
    public static class Sender {
        public void send(Object body) {
            Http.respond(body);
        }

        public void send(Object body, Object charsetOrCallback) {
            send(body);
        }
    }

    @Mockup(value = "io.undertow.io.Receiver", rest = Rest.INERT)
    public static class Receiver {
        public void receiveFullString(Object callback) {
            receive(callback, Events.input());
        }

        public void receiveFullBytes(Object callback) {
            receive(callback, Http.body("[B"));
        }

        private static void receive(Object callback, Object body) {
            Flow.call(callback, "handle", Flow.unknown("io.undertow.server.HttpServerExchange", null), body);
        }
    }
}
