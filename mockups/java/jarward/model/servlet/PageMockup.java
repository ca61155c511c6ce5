package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Events;
import jarward.model.framework.Views;
import jarward.model.io.OutputMockup;

/** The body of a response. */
@Mockup(
        value = {
            "{javax,jakarta}.servlet.ServletOutputStream",
            "{javax,jakarta}.servlet.jsp.JspWriter",
            "{javax,jakarta}.servlet.jsp.tagext.BodyContent"
        },
        rest = Rest.INERT)
public class PageMockup extends OutputMockup {
    public void takeText(String text) {
        Events.page(text);
    }

    public void takeTemplate(Object name, Object model) {
        Views.show(name, model);
    }
}
