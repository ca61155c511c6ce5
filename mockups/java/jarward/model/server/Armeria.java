package jarward.model.server;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;
import jarward.model.framework.Http;

/** Armeria's response, which is checked where it is made. Without a type, its text is plain. */
@Mockup(value = "com.linecorp.armeria.common.HttpResponse", rest = Rest.PURE)
public class Armeria {
    public static Object of(Object type, String body) {
        return of(null, type, body);
    }

    public static Object of(Object type, String format, Object[] values) {
        return of(type, Text.format(format, values));
    }

    public static Object of(Object status, Object type, Object body) {
        Http.respond(body, Flow.as(type));
        return Flow.unknown("com.linecorp.armeria.common.HttpResponse", null);
    }

    public static Object of(Object status, Object type, String format, Object[] values) {
        return of(type, format, values);
    }
}
