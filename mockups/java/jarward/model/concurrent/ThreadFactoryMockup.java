package jarward.model.concurrent;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

@Mockup(
        value = {
            "java.util.concurrent.ThreadFactory",
            "java.lang.Thread${Builder,Builder$OfVirtual,Builder$OfPlatform}"
        },
        rest = Rest.INERT)
public class ThreadFactoryMockup {
    @Named({"newThread", "unstarted"})
    public Object newThread(Runnable task) {
        return new Thread(task);
    }

    public Object start(Runnable task) {
        return ThreadMockup.startVirtualThread(task);
    }
}
