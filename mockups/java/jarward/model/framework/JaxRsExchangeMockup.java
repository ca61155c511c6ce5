package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.model.servlet.Scope;

/** What lets a filter or a suspended method of JAX-RS answer, and keep values with the request. */
@Mockup({
    "{javax,jakarta}.ws.rs.container.ContainerRequestContext",
    "{javax,jakarta}.ws.rs.container.ContainerResponseContext",
    "{javax,jakarta}.ws.rs.container.AsyncResponse"
})
public class JaxRsExchangeMockup {
    @Named({"abortWith", "resume"})
    public void answer(Object response) {
        JaxRs.send(response);
    }

    public void resume(Throwable failure) {
        Results.fail(failure);
    }

    public void setEntity(Object entity, Object annotations, Object type) {
        JaxRs.responseBody(entity, Flow.as(type));
    }

    public void setProperty(String name, Object value) {
        Scope.set(Scope.REQUEST, name, value);
    }

    public Object getProperty(String name) {
        return Scope.get(Scope.request(), name);
    }
}
