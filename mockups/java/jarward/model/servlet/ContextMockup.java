package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;
import jarward.model.Elements;

@Mockup(value = "{javax,jakarta}.servlet.ServletContext", rest = Rest.INERT)
public class ContextMockup {
    public Object getAttribute(String name) {
        return Scope.get(Scope.APPLICATION, name);
    }

    public void setAttribute(String name, Object value) {
        Scope.set(Scope.APPLICATION, name, value);
    }

    public Object getAttributeNames() {
        return Elements.collection(Scope.anyName(Scope.APPLICATION));
    }

    public String getRealPath(String path) {
        return Text.unknown() + "/" + path;
    }
}
