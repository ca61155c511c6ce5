package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(value = "{javax,jakarta}.servlet.AsyncContext", rest = Rest.INERT)
public class AsyncContextMockup {
    public void start(Runnable task) {
        Flow.spawn(task);
    }
}
