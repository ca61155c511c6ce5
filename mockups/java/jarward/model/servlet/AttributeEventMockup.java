package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

@Mockup(
        value = {
            "{javax,jakarta}.servlet.ServletContextAttributeEvent",
            "{javax,jakarta}.servlet.ServletRequestAttributeEvent",
            "{javax,jakarta}.servlet.http.HttpSessionBindingEvent"
        },
        rest = Rest.INERT)
public class AttributeEventMockup {
    public String getName() {
        return Scope.anyName(Scope.any());
    }

    public Object getValue() {
        return Scope.get(Scope.any(), Text.unknown());
    }
}
