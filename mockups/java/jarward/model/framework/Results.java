package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.model.Aliases;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;

/** Takes apart what handlers return, and keeps what they throw. */
public final class Results {
    private static Object thrown;

    private Results() {}

    public static Object published(Object publisher) {
        return Flow.<PublisherMockup>as(publisher).block();
    }

    public static Object completed(Future<?> future) throws Exception {
        return future.get();
    }

    public static Object called(Callable<?> task) throws Exception {
        return task.call();
    }

    public static Object present(Optional<?> optional) {
        return optional.get();
    }

    public static Object deferred(Object result) {
        return Aliases.<DeferredResultMockup>shared(result).result;
    }

    public static String streamed(Object body) {
        OutputStream out = new ByteArrayOutputStream();
        Flow.call(body, "writeTo", out);
        return out.toString();
    }

    public static String written(Object body) {
        OutputStream out = new ByteArrayOutputStream();
        Flow.call(body, "write", out);
        return out.toString();
    }

    /** A library with no model may have put its arguments anywhere into a response, or nowhere. */
    public static Object bodyOf(Object entity) {
        return Flow.<EntityMockup>guessed(entity).body;
    }

    /** With no type, a browser that asks for a page gets one. */
    public static String typeOf(Object entity) {
        return Flow.<EntityMockup>guessed(entity).type;
    }

    public static String typeOf(Object entity, String declared) {
        String own = typeOf(entity);
        return own == null ? declared : own;
    }

    public static void fail(Object exception) {
        thrown = exception;
    }

    /** Any exception that left a handler. */
    public static Object failure() {
        return thrown;
    }
}
