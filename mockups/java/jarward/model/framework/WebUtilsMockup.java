package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.model.servlet.Scope;

@Mockup("org.springframework.web.util.WebUtils")
public class WebUtilsMockup {
    @Named({"getSessionAttribute", "getRequiredSessionAttribute"})
    public static Object getSessionAttribute(Object request, String name) {
        return Scope.get(Scope.SESSION, name);
    }

    public static void setSessionAttribute(Object request, String name, Object value) {
        Scope.set(Scope.SESSION, name, value);
    }
}
