package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;

import java.util.concurrent.Callable;

/** Spring's caches, which all share their entries here. Constant keys stay apart. */
@Mockup("org.springframework.cache.{Cache,Cache$ValueWrapper}")
public class CacheMockup {
    private static final Object ENTRIES = new CacheMockup(null);
    private final Object value;

    CacheMockup(Object value) {
        this.value = value;
    }

    @Named({"put", "putIfAbsent"})
    public Object put(Object key, Object value) {
        Slots.put(ENTRIES, key, value);
        return get(key);
    }

    public Object get(Object key) {
        return new CacheMockup(get(key, Object.class));
    }

    public Object get(Object key, Class<?> type) {
        return Flow.either(Slots.get(ENTRIES, key), Flow.unknown("java.lang.Object", null));
    }

    public Object get(Object key, Callable<?> loader) throws Exception {
        put(key, loader.call());
        return get(key, Object.class);
    }

    public Object get() {
        return value;
    }
}
