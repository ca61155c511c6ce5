package jarward.model.server;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.framework.Http;
import jarward.model.servlet.ResponseMockup;

/** What the handlers of Jetty 12 write. Those of earlier versions use the servlet API. */
@Mockup(value = {"org.eclipse.jetty.server.Response", "org.eclipse.jetty.io.Content$Sink"}, rest = Rest.INERT)
public class Jetty {
    public void write(boolean isLast, Object body, Object callback) {
        Http.respond(body);
    }

    public static void write(Object sink, boolean isLast, String body, Object callback) {
        Http.respond(body);
    }

    public static Object asOutputStream(Object sink) {
        return new ResponseMockup().getOutputStream();
    }
}
