package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(value = "{javax,jakarta}.servlet.jsp.JspFactory", rest = Rest.INERT)
public class JspFactoryMockup {
    /** It does not run the page, which would start again wherever an exception has left the response. */
    public Object getPageContext(
            Object page,
            Object request,
            Object response,
            String errorPage,
            boolean needsSession,
            int buffer,
            boolean flushes) {
        return Flow.unknown("java.lang.Object", null);
    }
}
