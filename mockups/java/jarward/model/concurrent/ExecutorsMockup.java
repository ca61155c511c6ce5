package jarward.model.concurrent;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

import java.util.concurrent.Callable;

@Mockup(value = "java.util.concurrent.Executors", rest = Rest.INERT)
public class ExecutorsMockup {
    public static Callable<Object> callable(Runnable task) {
        return callable(task, null);
    }

    public static Callable<Object> callable(Runnable task, Object result) {
        return () -> {
            task.run();
            return result;
        };
    }
}
