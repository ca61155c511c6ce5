package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Aliases;

/** A suspension returns, without suspending, whatever it is ever resumed with. */
@Mockup(
        value = {
            "kotlin.coroutines.{Continuation,SafeContinuation}",
            "kotlinx.coroutines.{CancellableContinuation,CancellableContinuationImpl,Deferred,CompletableDeferred,Job}"
        },
        rest = Rest.INERT)
public class SuspensionMockup {
    SuspensionMockup() {}

    public SuspensionMockup(Object delegate) {}

    public SuspensionMockup(Object delegate, int mode) {}

    public SuspensionMockup(Object delegate, Object initial) {}

    @Named({"resumeWith", "complete"})
    public boolean resumeWith(Object result) {
        Slots.mix(this, result);
        return Flow.maybe();
    }

    @Named({"getOrThrow", "getResult", "getCompleted"})
    public Object getOrThrow() {
        return Slots.any(Aliases.shared(this));
    }

    public Object await(Object continuation) {
        return getOrThrow();
    }
}
