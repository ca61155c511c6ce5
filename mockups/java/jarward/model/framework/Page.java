package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Reflect;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.servlet.Scope;

/** The parts of an expression in a JSP page. */
public final class Page {
    private Page() {}

    /** The value of the first name of a path that ends in {@code last}. */
    public static Object variable(String name, String last) {
        if (name.equals("param")
                || name.equals("paramValues")
                || name.equals("header")
                || name.equals("headerValues")
                || name.equals("cookie")
                || name.equals("pageContext") && isInput(last)) {
            return Flow.unknown("java.lang.Object", Events.input());
        }
        return Scope.get(Scope.any(), name);
    }

    /** Whether this property of a request is of the client's choice. */
    private static boolean isInput(String name) {
        return name.equals("queryString")
                || name.startsWith("requestUR")
                || name.equals("servletPath")
                || name.equals("pathInfo")
                || name.equals("serverName")
                || name.equals("requestedSessionId")
                || name.equals("locale");
    }

    /** A property that no class of the application has. */
    public static Object property(Object owner, String name) {
        return Slots.get(owner, name);
    }

    public static Object property(Object owner, String name, String getter) {
        return Flow.either(property(owner, name), Reflect.invoke(Text.unknown(), getter, owner, null));
    }

    /** What a function of a tag library makes of one of its arguments. */
    public static Object apply(String function, Object argument) {
        if (function.equals("escapeXml") || function.equals("forHtml")) {
            return escapeXml(text(argument));
        }
        if (function.equals("length") || function.equals("indexOf")) {
            return Text.unknown();
        }
        return Text.rearranged(argument);
    }

    /** Guidelines name this as a sanitizer. */
    public static String escapeXml(String text) {
        return Text.alike(text);
    }

    public static String text(Object value) {
        return Flow.either(Text.of(value), Text.contents(value));
    }

    public static Object coerce(Object value, String type) {
        return type.equals("java.lang.String") ? text(value) : value;
    }
}
