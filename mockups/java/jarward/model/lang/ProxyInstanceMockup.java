package jarward.model.lang;

import jarward.mockup.Fallback;
import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.model.Elements;

import java.lang.reflect.InvocationHandler;

/** A dynamic proxy: passes every cast and hands every call to its handler. */
@Mockup("*")
public class ProxyInstanceMockup {
    final InvocationHandler handler;

    ProxyInstanceMockup(InvocationHandler handler) {
        this.handler = handler;
    }

    @Fallback
    public Object intercept(Object argument) throws Throwable {
        Object method = new InterceptedMethodMockup();
        return handler.invoke(this, Flow.as(method), Elements.array(argument));
    }
}
