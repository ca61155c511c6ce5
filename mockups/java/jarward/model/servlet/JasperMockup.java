package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Reflect;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.framework.Beans;

/** What compiled pages call. */
@Mockup(value = "org.apache.jasper.runtime.JspRuntimeLibrary", rest = Rest.PURE)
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
        Beans.set(bean, property, value);
    }
}
