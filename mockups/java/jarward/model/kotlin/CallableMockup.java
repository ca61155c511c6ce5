package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** The base classes of compiled {@code ::} references, which read a bound receiver from the field. */
@Mockup(
        value = {
            "kotlin.jvm.internal.{CallableReference,FunctionReferenceImpl,AdaptedFunctionReference}",
            "kotlin.jvm.internal.PropertyReference{0,1}Impl",
            "kotlin.jvm.internal.MutablePropertyReference{0,1}Impl",
            "kotlin.reflect.{KProperty0,KProperty1,KMutableProperty0,KMutableProperty1}"
        },
        rest = Rest.INERT)
public class CallableMockup {
    public Object receiver;

    public CallableMockup(Object owner, String name, String signature, int flags) {
        receiver = null;
    }

    public CallableMockup(int arity, Object owner, String name, String signature, int flags) {
        receiver = null;
    }

    public CallableMockup(Object receiver, Object owner, String name, String signature, int flags) {
        this.receiver = receiver;
    }

    public CallableMockup(
            int arity, Object receiver, Object owner, String name, String signature, int flags) {
        this.receiver = receiver;
    }

    /** A function reference overrides this; a property reference implements {@code get}. */
    public Object invoke() {
        return Flow.call(this, "get");
    }

    public Object invoke(Object owner) {
        return Flow.call(this, "get", owner);
    }
}
