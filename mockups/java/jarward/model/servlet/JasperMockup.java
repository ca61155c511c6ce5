package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Reflect;
import jarward.mockup.Text;
import jarward.model.Events;

/** What compiled pages call. */
@Mockup(value = "org.apache.jasper.runtime.{JspRuntimeLibrary,PageContextImpl}", rest = Rest.PURE)
public class JasperMockup {
    public static String toString(Object value) {
        return Text.of(value);
    }

    public static String toString(int number) {
        return Text.unknown();
    }

    public static Object handleGetProperty(Object bean, String property) {
        return Reflect.read(Reflect.classOf(bean), property, bean);
    }

    /** Sets the properties of the bean from the request's parameters. */
    public static void introspect(Object bean, Object request) {
        handleSetProperty(bean, Text.unknown(), Events.input());
    }

    public static void introspecthelper(
            Object bean,
            String property,
            String value,
            Object request,
            String parameter,
            boolean lenient) {
        handleSetProperty(bean, property, value);
    }

    public static void handleSetProperty(Object bean, String property, Object value) {
        Reflect.write(Reflect.classOf(bean), property, bean, value);
    }

    /**
     * Follows an expression that starts with a part of the request or that is the name of an
     * attribute. Any other is reflection with unknown names, and is listed as such.
     */
    public static Object proprietaryEvaluate(
            String expression, Object type, Object page, Object functions) {
        if (begins(expression, "${param")
                || begins(expression, "${header")
                || begins(expression, "${cookie")) {
            return Flow.unknown("java.lang.Object", Events.input());
        }
        Object attribute = Scope.get(Scope.any(), expression.substring(2, expression.length() - 1));
        return Flow.either(attribute, Reflect.read(Text.unknown(), Text.unknown(), attribute));
    }

    public static Object proprietaryEvaluate(
            String expression, Object type, Object page, Object functions, boolean escapes) {
        return proprietaryEvaluate(expression, type, page, functions);
    }

    /** Unlike {@code startsWith}, this is decided on constants. */
    private static boolean begins(String text, String prefix) {
        return text.length() >= prefix.length()
                && text.substring(0, prefix.length()).equals(prefix);
    }
}
