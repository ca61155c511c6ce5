package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

import java.security.PrivilegedAction;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;

@Mockup(value = "java.security.AccessController", rest = Rest.INERT)
public class AccessControllerMockup {
    public static Object doPrivileged(PrivilegedAction<?> action) {
        return action.run();
    }

    public static Object doPrivileged(PrivilegedAction<?> action, Object context) {
        return action.run();
    }

    public static Object doPrivileged(PrivilegedExceptionAction<?> action)
            throws PrivilegedActionException {
        try {
            return action.run();
        } catch (Exception failure) {
            throw Flow.<PrivilegedActionException>either(
                    new PrivilegedActionException(failure), failure);
        }
    }

    public static Object doPrivileged(PrivilegedExceptionAction<?> action, Object context)
            throws PrivilegedActionException {
        return doPrivileged(action);
    }
}
