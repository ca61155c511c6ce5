package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import java.util.concurrent.Callable;

/** A task with a time limit. Its result is that of the task, or of what answers a timeout or an error. */
@Mockup(value = "org.springframework.web.context.request.async.WebAsyncTask", rest = Rest.INERT)
public class AsyncTaskMockup {
    private Callable<?> task;

    public AsyncTaskMockup(Object task) {
        this.task = Flow.as(task);
    }

    public AsyncTaskMockup(long limit, Object task) {
        this(task);
    }

    public AsyncTaskMockup(Object limit, Object executor, Object task) {
        this(task);
    }

    @Named({"onTimeout", "onError"})
    public void onTimeout(Object answer) {
        task = Flow.either(task, answer);
    }

    public Object call() throws Exception {
        return task.call();
    }
}
