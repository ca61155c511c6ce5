package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(value = "java.lang.Runtime", rest = Rest.INERT)
public class RuntimeMockup {
    public void addShutdownHook(Thread hook) {
        Flow.spawn(hook);
    }
}
