package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(
        value = {
            "{javax,jakarta}.servlet.ServletResponseWrapper",
            "{javax,jakarta}.servlet.http.HttpServletResponseWrapper"
        },
        rest = Rest.INERT)
public class ResponseWrapperMockup extends ResponseMockup {
    private ResponseMockup response;

    public ResponseWrapperMockup(Object response) {
        this.response = Flow.as(response);
    }

    public Object getResponse() {
        return response;
    }

    public void setResponse(Object response) {
        this.response = Flow.as(response);
    }

    public Object getWriter() {
        return Flow.call(response, "getWriter");
    }

    public Object getOutputStream() {
        return Flow.call(response, "getOutputStream");
    }

    public void addCookie(Object cookie) {
        Flow.call(response, "addCookie", cookie);
    }

    public void sendRedirect(String location) {
        Flow.call(response, "sendRedirect", location);
    }
}
