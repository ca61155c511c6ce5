package jarward.model.concurrent;

import jarward.mockup.Flow;
import jarward.mockup.Lazy;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;

import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Every stage may run on another thread, so each is spawned. */
@Mockup("java.util.concurrent.{CompletableFuture,CompletionStage}")
public class CompletableFutureMockup extends FutureMockup {
    public CompletableFutureMockup() {}

    @Named({"completedFuture", "completedStage"})
    public static Object completedFuture(Object value) {
        FutureMockup future = new CompletableFutureMockup();
        future.value = value;
        return future;
    }

    @Named({"failedFuture", "failedStage"})
    public static Object failedFuture(Throwable failure) {
        FutureMockup future = new CompletableFutureMockup();
        future.failure = failure;
        return future;
    }

    @Lazy
    public static Object supplyAsync(Supplier<?> task) {
        return new CompletableFutureMockup().then(task);
    }

    @Lazy
    public static Object supplyAsync(Supplier<?> task, Object executor) {
        return supplyAsync(task);
    }

    @Lazy
    public static Object runAsync(Runnable task) {
        return new CompletableFutureMockup().thenRun(task);
    }

    @Lazy
    public static Object runAsync(Runnable task, Object executor) {
        return runAsync(task);
    }

    @Named({"allOf", "anyOf"})
    public static Object anyOf(Object futures) {
        return Flow.either(Slots.any(futures), new CompletableFutureMockup());
    }

    @Named({"complete", "obtrudeValue"})
    public boolean complete(Object value) {
        set(value);
        return Flow.maybe();
    }

    public boolean completeExceptionally(Throwable failure) {
        setException(failure);
        return Flow.maybe();
    }

    public Object completeOnTimeout(Object value, long timeout, Object unit) {
        set(value);
        return this;
    }

    public Object orTimeout(long timeout, Object unit) {
        return this;
    }

    @Named({"toCompletableFuture", "copy", "minimalCompletionStage"})
    public Object toCompletableFuture() {
        return this;
    }

    @Named({"isDone", "isCancelled", "isCompletedExceptionally"})
    public boolean isDone() {
        return Flow.maybe();
    }

    public boolean cancel(boolean interrupt) {
        return Flow.maybe();
    }

    public Object join() {
        if (Flow.maybe()) {
            throw new CompletionException(failure);
        }
        return Flow.either(value, null);
    }

    public Object getNow(Object fallback) {
        return Flow.either(join(), fallback);
    }

    @Lazy
    @Named({"thenApply", "thenApplyAsync"})
    public Object thenApply(Function<Object, Object> function) {
        return then(() -> function.apply(value));
    }

    @Lazy
    public Object thenApplyAsync(Function<Object, Object> function, Object executor) {
        return thenApply(function);
    }

    @Lazy
    @Named({"thenAccept", "thenAcceptAsync"})
    public Object thenAccept(Consumer<Object> action) {
        return then(
                () -> {
                    action.accept(value);
                    return null;
                });
    }

    @Lazy
    public Object thenAcceptAsync(Consumer<Object> action, Object executor) {
        return thenAccept(action);
    }

    @Lazy
    @Named({"thenRun", "thenRunAsync"})
    public Object thenRun(Runnable action) {
        return then(
                () -> {
                    action.run();
                    return null;
                });
    }

    @Lazy
    public Object thenRunAsync(Runnable action, Object executor) {
        return thenRun(action);
    }

    @Lazy
    @Named({"thenCompose", "thenComposeAsync"})
    public Object thenCompose(Function<Object, CompletableFutureMockup> function) {
        return then(() -> function.apply(value).join());
    }

    @Lazy
    public Object thenComposeAsync(
            Function<Object, CompletableFutureMockup> function, Object executor) {
        return thenCompose(function);
    }

    @Lazy
    @Named({"thenCombine", "thenCombineAsync"})
    public Object thenCombine(Object other, BiFunction<Object, Object, Object> function) {
        return then(() -> function.apply(value, Flow.<CompletableFutureMockup>as(other).join()));
    }

    @Lazy
    @Named({"thenAcceptBoth", "thenAcceptBothAsync"})
    public Object thenAcceptBoth(Object other, BiConsumer<Object, Object> action) {
        return thenAccept(
                first -> action.accept(first, Flow.<CompletableFutureMockup>as(other).join()));
    }

    @Lazy
    @Named({"applyToEither", "applyToEitherAsync"})
    public Object applyToEither(Object other, Function<Object, Object> function) {
        return Flow.<CompletableFutureMockup>either(this, other).thenApply(function);
    }

    @Lazy
    @Named({"handle", "handleAsync"})
    public Object handle(BiFunction<Object, Object, Object> function) {
        return then(() -> function.apply(Flow.either(value, null), Flow.either(failure, null)));
    }

    @Lazy
    public Object handleAsync(BiFunction<Object, Object, Object> function, Object executor) {
        return handle(function);
    }

    @Lazy
    @Named({"whenComplete", "whenCompleteAsync"})
    public Object whenComplete(BiConsumer<Object, Object> action) {
        return handle(
                (result, thrown) -> {
                    action.accept(result, thrown);
                    return result;
                });
    }

    @Lazy
    public Object whenCompleteAsync(BiConsumer<Object, Object> action, Object executor) {
        return whenComplete(action);
    }

    @Lazy
    @Named({"exceptionally", "exceptionallyAsync"})
    public Object exceptionally(Function<Object, Object> function) {
        return handle((result, thrown) -> Flow.maybe() ? result : function.apply(thrown));
    }

    private Object then(Supplier<?> stage) {
        CompletableFutureMockup next = new CompletableFutureMockup();
        Flow.spawn(
                () -> {
                    next.failure = failure;
                    try {
                        next.value = stage.get();
                    } catch (Throwable thrown) {
                        next.failure = new CompletionException(thrown);
                    }
                });
        return next;
    }
}
