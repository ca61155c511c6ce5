package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Elements;

@Mockup(
        value = {
            "{javax,jakarta}.servlet.jsp.PageContext",
            "{javax,jakarta}.servlet.jsp.JspContext",
            "org.apache.jasper.runtime.JspContextWrapper"
        },
        rest = Rest.INERT)
public class PageContextMockup {
    private static final int PAGE_SCOPE = 1;
    private static final int REQUEST_SCOPE = 2;
    private static final int SESSION_SCOPE = 3;

    /** What a tag's body writes is taken to reach the page. */
    @Named({"getOut", "pushBody", "popBody"})
    public Object getOut() {
        return ResponseMockup.STREAM;
    }

    public Object getAttribute(String name) {
        return Flow.either(Slots.get(this, name), Scope.get(Scope.PAGE, name));
    }

    public Object getAttribute(String name, int scope) {
        return Scope.get(numbered(scope), name);
    }

    public Object findAttribute(String name) {
        return Flow.either(Slots.get(this, name), Scope.get(Scope.any(), name));
    }

    public void setAttribute(String name, Object value) {
        Scope.set(Scope.PAGE, name, value);
    }

    public void setAttribute(String name, Object value, int scope) {
        Scope.set(numbered(scope), name, value);
    }

    public Object getAttributeNamesInScope(int scope) {
        return Elements.collection(Scope.anyName(numbered(scope)));
    }

    private static Scope numbered(int scope) {
        return switch (scope) {
            case PAGE_SCOPE -> Scope.PAGE;
            case REQUEST_SCOPE -> Scope.request();
            case SESSION_SCOPE -> Scope.SESSION;
            default -> Scope.APPLICATION;
        };
    }
}
