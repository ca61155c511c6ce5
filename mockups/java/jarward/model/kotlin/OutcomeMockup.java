package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

/** A {@code Result} is the value itself, or an instance of this class if it is a failure. */
@Mockup(value = "kotlin.{Result,Result$Failure,ResultKt}", rest = Rest.PURE)
public class OutcomeMockup {
    private final Throwable failure;

    private OutcomeMockup(Throwable failure) {
        this.failure = failure;
    }

    @Named({"constructor-impl", "box-impl"})
    public static Object of(Object value) {
        return value;
    }

    public static Object createFailure(Throwable failure) {
        return new OutcomeMockup(failure);
    }

    @Named({"isSuccess-impl", "isFailure-impl"})
    public static boolean isSuccess(Object result) {
        return Flow.maybe();
    }

    @Named("exceptionOrNull-impl")
    public static Object exceptionOrNull(Object result) {
        return Flow.either(Flow.<OutcomeMockup>as(result).failure, null);
    }

    public static void throwOnFailure(Object result) throws Throwable {
        if (Flow.maybe()) {
            throw Flow.<OutcomeMockup>as(result).failure;
        }
    }
}
