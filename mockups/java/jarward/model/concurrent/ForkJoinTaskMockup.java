package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Elements;

import java.util.Collection;
import java.util.concurrent.ForkJoinTask;

@Mockup(
        value = "java.util.concurrent.{ForkJoinTask,RecursiveTask,RecursiveAction}",
        rest = Rest.INERT)
public class ForkJoinTaskMockup extends FutureMockup {
    public Object fork() {
        Flow.spawn(() -> set(Flow.call(this, "compute")));
        return this;
    }

    public Object join() {
        return Flow.either(value, null);
    }

    public Object invoke() {
        return Flow.call(this, "compute");
    }

    public static void invokeAll(ForkJoinTask<?> first, ForkJoinTask<?> second) {
        first.fork();
        second.fork();
    }

    public static void invokeAll(ForkJoinTask<?>[] tasks) {
        tasks[Flow.number()].fork();
    }

    public static Object invokeAll(Collection<?> tasks) {
        Elements.<ForkJoinTaskMockup>of(tasks).fork();
        return tasks;
    }
}
