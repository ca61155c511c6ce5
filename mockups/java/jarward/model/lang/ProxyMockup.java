package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

import java.lang.reflect.InvocationHandler;

@Mockup(value = "java.lang.reflect.Proxy", rest = Rest.INERT)
public class ProxyMockup {
    public static Object newProxyInstance(
            Object loader, Object interfaces, InvocationHandler handler) {
        return new ProxyInstanceMockup(handler);
    }

    public static Object getInvocationHandler(Object proxy) {
        return Flow.<ProxyInstanceMockup>as(proxy).handler;
    }
}
