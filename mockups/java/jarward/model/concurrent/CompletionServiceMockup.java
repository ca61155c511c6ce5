package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;

import java.util.concurrent.Callable;

/** Remembers its futures, which a plain executor need not. */
@Mockup("java.util.concurrent.{CompletionService,ExecutorCompletionService}")
public class CompletionServiceMockup {
    public CompletionServiceMockup(Object executor) {}

    public CompletionServiceMockup(Object executor, Object queue) {}

    public Object submit(Callable<?> task) {
        return started(new FutureMockup(task));
    }

    public Object submit(Runnable task, Object result) {
        return started(new FutureMockup(task, result));
    }

    @Named({"take", "poll"})
    public Object take() {
        return Flow.either(Slots.any(this), null);
    }

    public Object poll(long timeout, Object unit) {
        return take();
    }

    private Object started(Object future) {
        Slots.mix(this, future);
        Flow.spawn(Flow.as(future));
        return future;
    }
}
