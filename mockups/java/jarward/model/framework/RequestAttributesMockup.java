package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.model.servlet.Scope;

/** Spring's view of the attributes of requests and sessions. */
@Mockup({
    "org.springframework.web.context.request.{,Servlet}RequestAttributes",
    "org.springframework.web.context.request.{,Native,Servlet}WebRequest"
})
public class RequestAttributesMockup {
    private static final int REQUEST_SCOPE = 0;

    public Object getAttribute(String name, int scope) {
        return Scope.get(scope == REQUEST_SCOPE ? Scope.REQUEST : Scope.SESSION, name);
    }

    public void setAttribute(String name, Object value, int scope) {
        Scope.set(scope == REQUEST_SCOPE ? Scope.REQUEST : Scope.SESSION, name, value);
    }
}
