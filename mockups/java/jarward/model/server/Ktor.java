package jarward.model.server;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.framework.Http;

/** Ktor. Without a type, text is plain. */
public final class Ktor {
    private Ktor() {}

    @Mockup(value = "io.ktor.server.response.ApplicationResponseFunctionsKt", rest = Rest.INERT)
    public static class Responses {
        public static Object respondText(
                Object call, String text, Object type, Object status, Object configure, Object continuation) {
            Http.respond(text, type == null ? "text/plain" : Flow.as(type));
            return Flow.unknown("java.lang.Object", null);
        }

        @Named("respondText$default")
        public static Object respondTextWithDefaults(
                Object call,
                String text,
                Object type,
                Object status,
                Object configure,
                Object continuation,
                int defaults,
                Object marker) {
            return respondText(call, text, type, status, configure, continuation);
        }
    }

    @Mockup(value = "io.ktor.http.ContentType${Text,Application}", rest = Rest.INERT)
    public static class Types {
        public static final Types INSTANCE = new Types();

        public Object getPlain() {
            return "text/plain";
        }

        public Object getJson() {
            return "application/json";
        }
    }
}
