package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.lang.ThrowableMockup;

/** Says that these are exceptions even if the servlet API is not on the class path. */
@Mockup(
        value = {
            "{javax,jakarta}.servlet.ServletException",
            "{javax,jakarta}.servlet.UnavailableException",
            "{javax,jakarta}.servlet.jsp.JspException",
            "{javax,jakarta}.servlet.jsp.JspTagException"
        },
        rest = Rest.PURE)
public class ServletExceptionMockup extends ThrowableMockup {}
