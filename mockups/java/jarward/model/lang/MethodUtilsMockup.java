package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Reflect;
import java.lang.reflect.InvocationTargetException;

/** Calls by name. The arguments come as an array or, in older versions, as one object. */
@Mockup("org.apache.commons.{lang.reflect,lang3.reflect,beanutils}.MethodUtils")
public class MethodUtilsMockup {
    @Named({"invokeMethod", "invokeExactMethod"})
    public static Object invokeMethod(Object receiver, String name) throws InvocationTargetException {
        return invokeMethod(receiver, name, new Object[0]);
    }

    @Named({"invokeMethod", "invokeExactMethod"})
    public static Object invokeMethod(Object receiver, String name, Object argument) throws InvocationTargetException {
        return invokeMethod(receiver, name, new Object[] {argument});
    }

    @Named({"invokeMethod", "invokeExactMethod"})
    public static Object invokeMethod(Object receiver, String name, Object[] arguments)
            throws InvocationTargetException {
        return new MemberMockup(Reflect.classOf(receiver), name).invoke(receiver, arguments);
    }

    @Named({"invokeMethod", "invokeExactMethod"})
    public static Object invokeMethod(Object receiver, String name, Object[] arguments, Object types)
            throws InvocationTargetException {
        return invokeMethod(receiver, name, arguments);
    }

    public static Object invokeMethod(Object receiver, boolean forces, String name, Object[] arguments)
            throws InvocationTargetException {
        return invokeMethod(receiver, name, arguments);
    }

    @Named({"invokeStaticMethod", "invokeExactStaticMethod"})
    public static Object invokeStaticMethod(Object type, String name, Object[] arguments)
            throws InvocationTargetException {
        return new MemberMockup(Flow.as(type), name).invoke(null, arguments);
    }
}
