package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Elements;

/** The builders. A block takes a scope and a continuation. */
@Mockup({
    "kotlinx.coroutines.{BuildersKt,CoroutineScopeKt,SupervisorKt,TimeoutKt,AwaitKt}",
    "kotlin.coroutines.ContinuationKt"
})
public class CoroutinesMockup {
    public static Object runBlocking(Object context, Object block) {
        return run(block);
    }

    public static Object runBlocking$default(
            Object context, Object block, int omitted, Object marker) {
        return run(block);
    }

    public static Object withContext(Object context, Object block, Object continuation) {
        return run(block);
    }

    @Named({"coroutineScope", "supervisorScope"})
    public static Object coroutineScope(Object block, Object continuation) {
        return run(block);
    }

    @Named({"withTimeout", "withTimeoutOrNull"})
    public static Object withTimeout(long timeout, Object block, Object continuation) {
        return Flow.either(run(block), null);
    }

    @Named({"launch", "async"})
    public static Object launch(Object scope, Object context, Object start, Object block) {
        SuspensionMockup job = new SuspensionMockup();
        Flow.spawn(() -> job.resumeWith(run(block)));
        return job;
    }

    @Named({"launch$default", "async$default"})
    public static Object launchDefault(
            Object scope, Object context, Object start, Object block, int omitted, Object marker) {
        return launch(scope, context, start, block);
    }

    public static Object awaitAll(Object jobs, Object continuation) {
        return Elements.collection(Slots.any(Slots.any(jobs)));
    }

    public static void startCoroutine(Object block, Object completion) {
        Flow.call(completion, "resumeWith", Flow.<Object>call(block, "invoke", completion));
    }

    private static Object run(Object block) {
        SuspensionMockup completion = new SuspensionMockup();
        Object result =
                Flow.call(
                        block,
                        "invoke",
                        Flow.unknown("kotlinx.coroutines.CoroutineScope", null),
                        completion);
        return Flow.either(result, completion.getOrThrow());
    }
}
