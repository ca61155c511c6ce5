package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.Aliases;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;

@Mockup(
        value = "java.util.concurrent.{Future,RunnableFuture,ScheduledFuture,FutureTask}",
        rest = Rest.INERT)
public class FutureMockup {
    private Callable<?> task;
    Object value;
    Throwable failure;

    FutureMockup() {}

    public FutureMockup(Callable<?> task) {
        this.task = task;
    }

    public FutureMockup(Runnable task, Object result) {
        this.task = ExecutorsMockup.callable(task, result);
    }

    public void run() {
        try {
            set(task.call());
        } catch (Throwable thrown) {
            setException(thrown);
        }
    }

    /** Only the first result counts, so none replaces another. */
    public void set(Object value) {
        Aliases.<FutureMockup>shared(this).value = value;
    }

    public void setException(Throwable failure) {
        Aliases.<FutureMockup>shared(this).failure = failure;
    }

    @Named({"get", "resultNow"})
    public Object get() throws ExecutionException {
        if (Flow.maybe()) {
            throw new ExecutionException(failure);
        }
        return Flow.either(value, null);
    }

    public Object get(long timeout, Object unit) throws ExecutionException {
        return get();
    }

    public Object exceptionNow() {
        return failure;
    }
}
