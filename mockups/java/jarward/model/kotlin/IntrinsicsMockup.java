package jarward.model.kotlin;

import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

@Mockup(
        value = {
            "kotlin.Unit",
            "kotlin.jvm.internal.{Intrinsics,Lambda}",
            "kotlin.ranges.{RangesKt,IntRange,IntProgression,LongRange}",
            "kotlin.internal.ProgressionUtilKt",
            "kotlin.coroutines.intrinsics.IntrinsicsKt",
            "kotlin.coroutines.jvm.internal.DebugProbesKt",
            "kotlinx.coroutines.{Dispatchers,DelayKt,YieldKt}"
        },
        rest = Rest.INERT)
public class IntrinsicsMockup {
    @Named({
        "checkNotNullParameter",
        "checkNotNullExpressionValue",
        "checkParameterIsNotNull",
        "checkExpressionValueIsNotNull",
        "checkNotNull"
    })
    public static void checkNotNull(Object value, String name) {}

    public static void checkNotNull(Object value) {}

    public static boolean areEqual(Object first, Object second) {
        return Guards.same(first, second);
    }

    public static String stringPlus(String first, Object second) {
        return first + Text.of(second);
    }

    /**
     * A coroutine's code is entered like any method, and the continuation stands for its own
     * wrappers.
     */
    public static Object intercepted(Object continuation) {
        return continuation;
    }
}
