package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

@Mockup(value = "org.springframework.web.context.request.async.DeferredResult", rest = Rest.INERT)
public class DeferredResultMockup {
    Object result;

    public DeferredResultMockup() {
        result = null;
    }

    public DeferredResultMockup(Object timeout) {
        result = null;
    }

    public DeferredResultMockup(Object timeout, Object fallback) {
        result = fallback;
    }

    @Named({"setResult", "setErrorResult"})
    public boolean setResult(Object value) {
        result = Flow.either(result, value);
        return Flow.maybe();
    }

    public Object getResult() {
        return result;
    }
}
