package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Lazy;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Elements;
import jarward.model.util.OptionalMockup;

import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A {@code Mono} or a {@code Flux}. As in a stream, each stage runs when it is added. */
@Mockup(
        value = {"reactor.core.publisher.{Mono,Flux}", "org.reactivestreams.Publisher"},
        rest = Rest.PURE)
public class PublisherMockup {
    private final Object value;

    public PublisherMockup(Object value) {
        this.value = value;
    }

    @Named({"empty", "never"})
    public static Object empty() {
        return new PublisherMockup(null);
    }

    public static Object error(Throwable failure) {
        Results.fail(failure);
        return empty();
    }

    @Named({"just", "justOrEmpty"})
    public static Object just(Object value) {
        return new PublisherMockup(value);
    }

    @Named({"just", "fromArray"})
    public static Object fromArray(Object[] values) {
        return just(Slots.any(values));
    }

    public static Object justOrEmpty(Optional<?> value) {
        return just(value.get());
    }

    public static Object fromIterable(Iterable<?> values) {
        return just(Elements.of(values));
    }

    public static Object fromStream(Stream<?> values) {
        return just(values.iterator().next());
    }

    @Lazy
    public static Object fromCallable(Callable<?> task) throws Exception {
        return just(task.call());
    }

    @Lazy
    public static Object fromSupplier(Supplier<?> supplier) {
        return just(supplier.get());
    }

    @Lazy
    public static Object fromRunnable(Runnable task) {
        task.run();
        return empty();
    }

    public static Object fromFuture(CompletableFuture<?> future) {
        return just(future.join());
    }

    @Lazy
    public static Object defer(Supplier<?> supplier) {
        return supplier.get();
    }

    public static Object from(Object publisher) {
        return publisher;
    }

    @Named({"concat", "merge"})
    public static Object concat(Object[] publishers) {
        return Slots.any(publishers);
    }

    public static Object zip(Object first, Object second) {
        return Flow.<PublisherMockup>as(first).zipWith(second);
    }

    @Named({"block", "blockFirst", "blockLast"})
    public Object block() {
        return value;
    }

    @Named({"block", "blockFirst", "blockLast"})
    public Object block(Object timeout) {
        return value;
    }

    public Object blockOptional() {
        return new OptionalMockup(value);
    }

    public Object toFuture() {
        return CompletableFuture.completedFuture(value);
    }

    public Object toIterable() {
        return Elements.collection(value);
    }

    @Named({"collectList", "collectSortedList", "buffer"})
    public Object collectList() {
        return just(toIterable());
    }

    @Lazy
    @Named({"map", "mapNotNull"})
    public Object map(Function<Object, Object> function) {
        Object result = null;
        while (Flow.maybe()) {
            result = function.apply(value);
        }
        return just(result);
    }

    @Lazy
    @Named({"flatMap", "flatMapMany", "flatMapSequential", "concatMap", "switchMap"})
    public Object flatMap(Function<Object, Object> function) {
        return just(Results.published(Results.published(map(function))));
    }

    @Lazy
    @Named({"flatMapIterable", "concatMapIterable"})
    public Object flatMapIterable(Function<Object, Object> function) {
        return just(Elements.of(Results.published(map(function))));
    }

    @Lazy
    @Named({"as", "transform", "transformDeferred"})
    public Object transform(Function<Object, Object> function) {
        return function.apply(this);
    }

    @Lazy
    @Named({"filter", "takeWhile", "takeUntil", "skipWhile", "skipUntil"})
    public Object filter(Predicate<Object> test) {
        Object candidate = value;
        return just(Flow.maybe() && test.test(candidate) ? candidate : null);
    }

    @Lazy
    @Named({"doOnNext", "doOnSuccess", "subscribe"})
    public Object doOnNext(Consumer<Object> action) {
        while (Flow.maybe()) {
            action.accept(value);
        }
        return this;
    }

    @Lazy
    public Object subscribe(Consumer<Object> action, Consumer<Object> onError) {
        doOnError(onError);
        return doOnNext(action);
    }

    @Lazy
    public Object doOnError(Consumer<Object> action) {
        if (Flow.maybe()) {
            action.accept(Flow.unknown("java.lang.Throwable", value));
        }
        return this;
    }

    @Lazy
    public Object onErrorResume(Function<Object, Object> recover) {
        return Flow.maybe() ? this : recover.apply(Flow.unknown("java.lang.Throwable", value));
    }

    @Lazy
    public Object onErrorResume(Object condition, Function<Object, Object> recover) {
        return onErrorResume(recover);
    }

    @Named({"defaultIfEmpty", "onErrorReturn"})
    public Object defaultIfEmpty(Object fallback) {
        return just(Flow.either(value, fallback));
    }

    @Named({"switchIfEmpty", "or", "concatWith", "mergeWith"})
    public Object switchIfEmpty(Object other) {
        return defaultIfEmpty(Results.published(other));
    }

    public Object zipWith(Object other) {
        return just(new TupleMockup(value, Results.published(other)));
    }

    @Lazy
    public Object zipWith(Object other, BiFunction<Object, Object, Object> combine) {
        return just(Flow.maybe() ? combine.apply(value, Results.published(other)) : null);
    }

    @Lazy
    public Object reduce(BiFunction<Object, Object, Object> combine) {
        return reduce(value, combine);
    }

    @Lazy
    public Object reduce(Object first, BiFunction<Object, Object, Object> combine) {
        Object result = first;
        while (Flow.maybe()) {
            result = combine.apply(result, value);
        }
        return just(result);
    }

    @Named({"then", "count", "hasElement", "hasElements"})
    public Object then() {
        return just(Flow.unknown("java.lang.Object", null));
    }

    @Named({"then", "thenMany", "thenEmpty"})
    public Object then(Object next) {
        return next;
    }

    public Object thenReturn(Object next) {
        return just(next);
    }

    @Named({"cache", "distinct", "flux", "last", "log", "next", "retry", "share", "single", "sort"})
    public Object same() {
        return this;
    }

    @Named({
        "cache",
        "cast",
        "delayElement",
        "delayElements",
        "log",
        "ofType",
        "publishOn",
        "retryWhen",
        "subscribeOn",
        "timeout"
    })
    public Object same(Object setting) {
        return this;
    }

    @Named({"repeat", "retry", "skip", "take"})
    public Object same(long count) {
        return this;
    }
}
