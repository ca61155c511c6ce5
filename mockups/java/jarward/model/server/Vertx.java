package jarward.model.server;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.Events;
import jarward.model.framework.Http;
import jarward.model.servlet.Scope;

/** Vert.x. Each handler is a run of its own. */
public final class Vertx {
    private Vertx() {}

    @Mockup(value = {"io.vertx.ext.web.{Route,Router}", "io.vertx.core.http.HttpServer"}, rest = Rest.INERT)
    public static class Route {
        @Named({"handler", "blockingHandler", "failureHandler"})
        public Object handler(Object handler) {
            Object context = Flow.unknown("io.vertx.ext.web.RoutingContext", null);
            Flow.spawn(() -> Flow.call(handler, "handle", context));
            return this;
        }

        public Object requestHandler(Object handler) {
            Object request = Flow.unknown("io.vertx.core.http.HttpServerRequest", null);
            Flow.spawn(() -> Flow.call(handler, "handle", request));
            return this;
        }
    }

    /** Guidelines say which of its methods return input. */
    @Mockup(value = {"io.vertx.ext.web.RoutingContext", "io.quarkus.vertx.web.RoutingExchange"}, rest = Rest.INERT)
    public static class Context {
        public Object put(String name, Object value) {
            Scope.set(Scope.REQUEST, name, value);
            return this;
        }

        @Named({"get", "remove"})
        public Object get(String name) {
            return Scope.get(Scope.REQUEST, name);
        }

        @Named({"end", "ok"})
        public Object end(Object body) {
            Http.respond(body);
            return Flow.unknown("java.lang.Object", null);
        }
    }

    @Mockup(value = "io.vertx.core.http.HttpServerRequest", rest = Rest.INERT)
    public static class Request {
        @Named({"bodyHandler", "handler"})
        public Object bodyHandler(Object handler) {
            Flow.call(handler, "handle", Http.body("io.vertx.core.buffer.Buffer"));
            return this;
        }
    }

    @Mockup(value = "io.vertx.core.http.HttpServerResponse", rest = Rest.INERT)
    public static class Response {
        public Object putHeader(Object name, Object value) {
            Events.header(name, value);
            return this;
        }

        @Named({"end", "write", "send"})
        public Object end(Object body) {
            Http.respond(body);
            return Flow.unknown("java.lang.Object", null);
        }

        @Named({"end", "write", "send"})
        public Object end(Object body, Object charsetOrCallback) {
            return end(body);
        }
    }
}
