package jarward.model.kotlin;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

import java.io.Closeable;
import java.io.IOException;

/** Helpers that the compiler wraps around a value. */
@Mockup(
        value = {
            "kotlin.jvm.internal.TypeIntrinsics",
            "kotlin.jvm.JvmClassMappingKt",
            "kotlin.coroutines.jvm.internal.{Boxing,SpillingKt}",
            "kotlin.io.CloseableKt"
        },
        rest = Rest.PURE)
public class CastsMockup {
    @Named({
        "asMutableCollection",
        "asMutableIterable",
        "asMutableIterator",
        "asMutableList",
        "asMutableSet",
        "asMutableMap",
        "asMutableMapEntry",
        "nullOutSpilledVariable"
    })
    public static Object same(Object value) {
        return value;
    }

    public static Object beforeCheckcastToFunctionOfArity(Object function, int arity) {
        return function;
    }

    public static void closeFinally(Closeable resource, Throwable failure) throws IOException {
        resource.close();
    }
}
