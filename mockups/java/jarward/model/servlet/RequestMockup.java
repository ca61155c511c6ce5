package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Elements;

/** Guidelines say which of its methods return input. */
@Mockup(
        value = {
            "{javax,jakarta}.servlet.ServletRequest",
            "{javax,jakarta}.servlet.http.HttpServletRequest"
        },
        rest = Rest.INERT)
public class RequestMockup {
    public Object getAttribute(String name) {
        return Scope.get(Scope.request(), name);
    }

    public void setAttribute(String name, Object value) {
        Scope.set(Scope.REQUEST, name, value);
    }

    public Object getAttributeNames() {
        return Elements.collection(Scope.anyName(Scope.request()));
    }
}
