package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.Elements;

import java.util.TimerTask;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinTask;

@Mockup(
        value = {
            "java.util.Timer",
            "java.util.concurrent.{Executor,ExecutorService,ScheduledExecutorService,AbstractExecutorService}",
            "java.util.concurrent.{ThreadPoolExecutor,ScheduledThreadPoolExecutor,ForkJoinPool}"
        },
        rest = Rest.INERT)
public class ExecutorMockup {
    public void execute(Runnable task) {
        Flow.spawn(task);
    }

    public Object submit(Runnable task) {
        return submit(task, null);
    }

    public Object submit(Runnable task, Object result) {
        return started(new FutureMockup(task, result));
    }

    public Object submit(Callable<?> task) {
        return started(new FutureMockup(task));
    }

    @Named({"submit", "execute"})
    public Object submit(ForkJoinTask<?> task) {
        return task.fork();
    }

    public Object invoke(ForkJoinTask<?> task) {
        return task.fork().join();
    }

    public Object schedule(Callable<?> task, long delay, Object unit) {
        return submit(task);
    }

    public Object schedule(Runnable task, long delay, Object unit) {
        return submit(task);
    }

    @Named({"scheduleAtFixedRate", "scheduleWithFixedDelay"})
    public Object repeat(Runnable task, long delay, long period, Object unit) {
        return submit(task);
    }

    public void schedule(TimerTask task, long delay) {
        Flow.spawn(task);
    }

    public void schedule(TimerTask task, Object time) {
        Flow.spawn(task);
    }

    @Named({"schedule", "scheduleAtFixedRate"})
    public void repeat(TimerTask task, long delay, long period) {
        Flow.spawn(task);
    }

    @Named({"schedule", "scheduleAtFixedRate"})
    public void repeat(TimerTask task, Object time, long period) {
        Flow.spawn(task);
    }

    public Object invokeAll(Object tasks) {
        return Elements.collection(submit(Elements.<Callable<?>>of(tasks)));
    }

    public Object invokeAll(Object tasks, long timeout, Object unit) {
        return invokeAll(tasks);
    }

    public Object invokeAny(Object tasks) throws ExecutionException {
        return started(new FutureMockup(Elements.<Callable<?>>of(tasks))).get();
    }

    public Object invokeAny(Object tasks, long timeout, Object unit) throws ExecutionException {
        return invokeAny(tasks);
    }

    private static FutureMockup started(FutureMockup future) {
        Flow.spawn(Flow.as(future));
        return future;
    }
}
