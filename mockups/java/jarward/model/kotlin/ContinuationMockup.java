package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** The base classes of compiled suspend functions. */
@Mockup(
        value = {
            "kotlin.coroutines.jvm.internal.{BaseContinuationImpl,ContinuationImpl,SuspendLambda}",
            "kotlin.coroutines.jvm.internal.{RestrictedContinuationImpl,RestrictedSuspendLambda}"
        },
        rest = Rest.INERT)
public class ContinuationMockup {
    private final Object completion;

    public ContinuationMockup(Object completion) {
        this.completion = completion;
    }

    public ContinuationMockup(Object completion, Object context) {
        this(completion);
    }

    public ContinuationMockup(int arity) {
        completion = null;
    }

    public ContinuationMockup(int arity, Object completion) {
        this(completion);
    }

    public void resumeWith(Object result) {
        Flow.call(completion, "resumeWith", Flow.<Object>call(this, "invokeSuspend", result));
    }
}
