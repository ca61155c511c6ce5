package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(value = "java.lang.Thread", rest = Rest.INERT)
public class ThreadMockup {
    private final Runnable task;

    public ThreadMockup() {
        task = null;
    }

    public ThreadMockup(String name) {
        task = null;
    }

    public ThreadMockup(Object group, String name) {
        task = null;
    }

    public ThreadMockup(Runnable task) {
        this.task = task;
    }

    public ThreadMockup(Runnable task, String name) {
        this(task);
    }

    public ThreadMockup(Object group, Runnable task) {
        this(task);
    }

    public ThreadMockup(Object group, Runnable task, String name) {
        this(task);
    }

    public ThreadMockup(Object group, Runnable task, String name, long stack) {
        this(task);
    }

    public ThreadMockup(Object group, Runnable task, String name, long stack, boolean inherits) {
        this(task);
    }

    public static Object startVirtualThread(Runnable task) {
        Flow.spawn(task);
        return new ThreadMockup();
    }

    public void start() {
        Flow.spawn(Flow.as(this));
    }

    public void run() {
        if (task != null) {
            task.run();
        }
    }
}
