package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import java.lang.reflect.Field;
import java.lang.reflect.Method;

@Mockup("org.springframework.util.ReflectionUtils")
public class ReflectionUtilsMockup {
    @Named({"findMethod", "findField"})
    public static Object findMethod(Object type, String name) {
        return new MemberMockup(Flow.as(type), name);
    }

    @Named({"findMethod", "findField"})
    public static Object findMethod(Object type, String name, Object types) {
        return findMethod(type, name);
    }

    public static void makeAccessible(Object member) {}

    public static Object invokeMethod(Method method, Object receiver) throws Throwable {
        return invokeMethod(method, receiver, new Object[0]);
    }

    /** It throws what the method has thrown, not a wrapper. */
    public static Object invokeMethod(Method method, Object receiver, Object[] arguments) throws Throwable {
        try {
            return method.invoke(receiver, arguments);
        } catch (ReflectiveOperationException failure) {
            throw failure.getCause();
        }
    }

    public static Object getField(Field field, Object object) throws IllegalAccessException {
        return field.get(object);
    }

    public static void setField(Field field, Object object, Object value) throws IllegalAccessException {
        field.set(object, value);
    }
}
