package jarward.model.server;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.Events;
import jarward.model.framework.Http;
import jarward.model.framework.Views;
import jarward.model.servlet.ResponseMockup;
import jarward.model.servlet.Scope;

/** Javalin. Each handler is a run of its own, whose response is plain text until it says otherwise. */
public final class Javalin {
    private Javalin() {}

    @Mockup(
            value = "io.javalin.{Javalin,router.JavalinDefaultRouting,router.JavalinDefaultRoutingApi}",
            rest = Rest.INERT)
    public static class Routes {
        @Named({"get", "post", "put", "patch", "delete", "head", "options"})
        public Object get(String path, Object handler) {
            Flow.spawn(() -> {
                Events.contentType("text/plain");
                Flow.call(handler, "handle", Flow.<Object>unknown("io.javalin.http.Context", null));
            });
            return this;
        }
    }

    /** Guidelines say which of its methods return input. */
    @Mockup(value = "io.javalin.http.Context", rest = Rest.INERT)
    public static class Context {
        /** It is sent last, so that a type which is set later counts too. */
        private Object result;

        public Object result(Object body) {
            result = body;
            Http.respond(body);
            return this;
        }

        public Object html(String body) {
            Http.respond(body, "text/html");
            return this;
        }

        public Object contentType(Object type) {
            Http.respond(result, Flow.as(type));
            return this;
        }

        public Object header(String name, String value) {
            Events.header(name, value);
            return this;
        }

        public Object outputStream() {
            return new ResponseMockup().getOutputStream();
        }

        public Object render(String name, Object model) {
            Views.show(name, model);
            return this;
        }

        public void attribute(String name, Object value) {
            Scope.set(Scope.REQUEST, name, value);
        }

        public Object attribute(String name) {
            return Scope.get(Scope.REQUEST, name);
        }

        public void sessionAttribute(String name, Object value) {
            Scope.set(Scope.SESSION, name, value);
        }

        public Object sessionAttribute(String name) {
            return Scope.get(Scope.SESSION, name);
        }
    }
}
