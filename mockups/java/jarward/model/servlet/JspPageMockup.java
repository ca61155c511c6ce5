package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(value = "org.apache.jasper.runtime.HttpJspBase", rest = Rest.INERT)
public class JspPageMockup {
    public void service(Object request, Object response) {
        Flow.call(this, "_jspService", request, response);
    }
}
