package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

@Mockup(
        value = {
            "{javax,jakarta}.servlet.Servlet",
            "{javax,jakarta}.servlet.GenericServlet",
            "{javax,jakarta}.servlet.http.HttpServlet"
        },
        rest = Rest.INERT)
public class ServletMockup {
    public void init(Object config) {
        init();
    }

    public void init() {}

    public void service(Object request, Object response) {
        switch (Flow.number()) {
            case 0 -> Flow.call(this, "doGet", request, response);
            case 1 -> Flow.call(this, "doHead", request, response);
            case 2 -> Flow.call(this, "doPost", request, response);
            case 3 -> Flow.call(this, "doPut", request, response);
            case 4 -> Flow.call(this, "doPatch", request, response);
            case 5 -> Flow.call(this, "doDelete", request, response);
            case 6 -> Flow.call(this, "doOptions", request, response);
            default -> Flow.call(this, "doTrace", request, response);
        }
    }

    @Named({"doGet", "doHead", "doPost", "doPut", "doPatch", "doDelete", "doOptions", "doTrace"})
    public void refuse(Object request, Object response) {}
}
