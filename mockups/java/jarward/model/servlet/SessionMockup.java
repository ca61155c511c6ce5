package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.Elements;

@Mockup(value = "{javax,jakarta}.servlet.http.HttpSession", rest = Rest.INERT)
public class SessionMockup {
    @Named({"getAttribute", "getValue"})
    public Object getAttribute(String name) {
        return Scope.get(Scope.SESSION, name);
    }

    @Named({"setAttribute", "putValue"})
    public void setAttribute(String name, Object value) {
        Scope.set(Scope.SESSION, name, value);
    }

    public Object getAttributeNames() {
        return Elements.collection(Scope.anyName(Scope.SESSION));
    }

    public Object getValueNames() {
        return Elements.strings(Scope.anyName(Scope.SESSION));
    }
}
