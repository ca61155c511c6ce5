package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Text;
import jarward.model.Events;

/** What JAX-RS does around a resource method. Reports name these methods as sources and sinks. */
public final class JaxRs {
    private JaxRs() {}

    public static Object queryParam(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object pathParam(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object headerParam(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object cookieParam(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object formParam(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object matrixParam(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object beanParam(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object requestBody(String type) {
        return Flow.unknown(type, Events.input());
    }

    /** A file that is the result of a method, or the entity of a response, is sent. */
    public static void responseFile(Object file) {
        Events.fileSent(file);
    }

    /** A response that no method returns. Without a type of its own it has one that is not known here. */
    static void send(Object response) {
        String type = Results.typeOf(response);
        if (type != null) {
            responseBody(Results.bodyOf(response), type);
        }
    }

    public static void responseBody(Object body) {
        Events.page(Text.contents(body));
    }

    public static void responseBody(Object body, String type) {
        Events.contentType(type);
        responseBody(body);
    }
}
