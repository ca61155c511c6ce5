package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.servlet.ResponseMockup;
import jarward.model.servlet.Scope;

/** What Spring does around a handler. Reports name these methods as sources and sinks. */
public final class Spring {
    private Spring() {}

    public static Object requestParam(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object requestHeader(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object requestBody(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object requestPart(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object pathVariable(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object matrixVariable(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object cookieValue(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object modelAttribute(String type) {
        return Flow.unknown(type, Events.input());
    }

    /** An exception about a request that could not be bound, which quotes it. */
    public static Object rejectedRequest(String type) {
        return Flow.unknown(type, Events.input());
    }

    public static Object requestAttribute(String name) {
        return Scope.get(Scope.request(), name);
    }

    public static Object sessionAttribute(String name) {
        return Scope.get(Scope.SESSION, name);
    }

    /** What an interceptor is given, after any handler. */
    public static Object sharedView() {
        ModelAndViewMockup holder = new ModelAndViewMockup();
        holder.model = Flow.as(Views.sharedModel());
        return holder;
    }

    public static Object viewOf(Object holder) {
        return Flow.<ModelAndViewMockup>as(holder).name;
    }

    /** The stream or the writer of the response. */
    public static Object output() {
        ResponseMockup response = new ResponseMockup();
        return Flow.either(response.getOutputStream(), response.getWriter());
    }

    public static void responseBody(Object body) {
        Events.page(Text.contents(body));
    }

    public static void responseBody(Object body, String type) {
        Events.contentType(type);
        responseBody(body);
    }

    public static void view(Object name) {
        Events.view(Text.contents(name));
    }

    public static String setting(String key) {
        return Text.property(key, Text.unknown());
    }

    /** What the settings files do not set, the environment still may. */
    public static String setting(String key, String fallback) {
        return Text.property(key, Flow.either(fallback, Text.unknown()));
    }
}
