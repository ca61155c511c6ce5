package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Guard;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Aliases;
import jarward.model.Elements;
import jarward.model.library.MapBuilderMockup;

import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Every map, which is also its own entry. Values are in slots under their keys. */
@Mockup({
    "java.util.{Map,Map$Entry,SequencedMap,Dictionary,Hashtable}",
    "java.util.{HashMap,LinkedHashMap,IdentityHashMap,WeakHashMap,EnumMap}",
    "java.util.AbstractMap${SimpleEntry,SimpleImmutableEntry}",
    "java.util.concurrent.{ConcurrentMap,ConcurrentHashMap}",
    "com.google.common.collect.ImmutableMap"
})
public class MapMockup {
    /** Any of the keys. */
    Object key;

    public MapMockup() {}

    public MapMockup(int capacity) {}

    public MapMockup(int capacity, float load) {}

    public MapMockup(int capacity, float load, int writers) {}

    public MapMockup(int capacity, float load, boolean byAccess) {}

    public MapMockup(Class<?> keyType) {}

    public MapMockup(Object source) {
        putAll(source);
    }

    public MapMockup(Map.Entry<?, ?> entry) {
        with(entry.getKey(), entry.getValue());
    }

    public MapMockup(Object key, Object value) {
        with(key, value);
    }

    public static Object of() {
        return new MapMockup();
    }

    @Named({"of", "entry"})
    public static Object of(Object k1, Object v1) {
        return new MapMockup(k1, v1);
    }

    public static Object of(Object k1, Object v1, Object k2, Object v2) {
        return new MapMockup(k1, v1).with(k2, v2);
    }

    public static Object of(Object k1, Object v1, Object k2, Object v2, Object k3, Object v3) {
        return new MapMockup(k1, v1).with(k2, v2).with(k3, v3);
    }

    public static Object of(
            Object k1,
            Object v1,
            Object k2,
            Object v2,
            Object k3,
            Object v3,
            Object k4,
            Object v4) {
        return new MapMockup(k1, v1).with(k2, v2).with(k3, v3).with(k4, v4);
    }

    public static Object of(
            Object k1,
            Object v1,
            Object k2,
            Object v2,
            Object k3,
            Object v3,
            Object k4,
            Object v4,
            Object k5,
            Object v5) {
        return new MapMockup(k1, v1).with(k2, v2).with(k3, v3).with(k4, v4).with(k5, v5);
    }

    public static Object of(
            Object k1,
            Object v1,
            Object k2,
            Object v2,
            Object k3,
            Object v3,
            Object k4,
            Object v4,
            Object k5,
            Object v5,
            Object k6,
            Object v6) {
        return new MapMockup(k1, v1)
                .with(k2, v2)
                .with(k3, v3)
                .with(k4, v4)
                .with(k5, v5)
                .with(k6, v6);
    }

    public static Object of(
            Object k1,
            Object v1,
            Object k2,
            Object v2,
            Object k3,
            Object v3,
            Object k4,
            Object v4,
            Object k5,
            Object v5,
            Object k6,
            Object v6,
            Object k7,
            Object v7) {
        return new MapMockup(k1, v1)
                .with(k2, v2)
                .with(k3, v3)
                .with(k4, v4)
                .with(k5, v5)
                .with(k6, v6)
                .with(k7, v7);
    }

    public static Object of(
            Object k1,
            Object v1,
            Object k2,
            Object v2,
            Object k3,
            Object v3,
            Object k4,
            Object v4,
            Object k5,
            Object v5,
            Object k6,
            Object v6,
            Object k7,
            Object v7,
            Object k8,
            Object v8) {
        return new MapMockup(k1, v1)
                .with(k2, v2)
                .with(k3, v3)
                .with(k4, v4)
                .with(k5, v5)
                .with(k6, v6)
                .with(k7, v7)
                .with(k8, v8);
    }

    public static Object of(
            Object k1,
            Object v1,
            Object k2,
            Object v2,
            Object k3,
            Object v3,
            Object k4,
            Object v4,
            Object k5,
            Object v5,
            Object k6,
            Object v6,
            Object k7,
            Object v7,
            Object k8,
            Object v8,
            Object k9,
            Object v9) {
        return new MapMockup(k1, v1)
                .with(k2, v2)
                .with(k3, v3)
                .with(k4, v4)
                .with(k5, v5)
                .with(k6, v6)
                .with(k7, v7)
                .with(k8, v8)
                .with(k9, v9);
    }

    public static Object of(
            Object k1,
            Object v1,
            Object k2,
            Object v2,
            Object k3,
            Object v3,
            Object k4,
            Object v4,
            Object k5,
            Object v5,
            Object k6,
            Object v6,
            Object k7,
            Object v7,
            Object k8,
            Object v8,
            Object k9,
            Object v9,
            Object k10,
            Object v10) {
        return new MapMockup(k1, v1)
                .with(k2, v2)
                .with(k3, v3)
                .with(k4, v4)
                .with(k5, v5)
                .with(k6, v6)
                .with(k7, v7)
                .with(k8, v8)
                .with(k9, v9)
                .with(k10, v10);
    }

    public static Object ofEntries(Object entries) {
        Map.Entry<?, ?> entry = Slots.any(entries);
        return Entries.map(entry.getKey(), entry.getValue());
    }

    public static Object copyOf(Map<?, ?> source) {
        return new MapMockup(source);
    }

    public static Object builder() {
        return new MapBuilderMockup();
    }

    public static Object newKeySet() {
        return new CollectionMockup();
    }

    public static Object newKeySet(int capacity) {
        return new CollectionMockup();
    }

    @Named({"comparingByKey", "comparingByValue"})
    public static Object comparingByKey() {
        return Flow.unknown("java.util.Comparator", null);
    }

    public Object get(Object key) {
        return Slots.get(this, key);
    }

    public Object getOrDefault(Object key, Object fallback) {
        return Flow.either(get(key), fallback);
    }

    @Named({"put", "putFirst", "putLast"})
    public Object put(Object key, Object value) {
        Object old = Slots.get(this, key);
        with(key, value);
        return old;
    }

    public Object putIfAbsent(Object key, Object value) {
        return Flow.maybe() ? put(key, value) : get(key);
    }

    public Object replace(Object key, Object value) {
        return Slots.surelyHas(this, key) ? put(key, value) : putIfAbsent(key, value);
    }

    public boolean replace(Object key, Object expected, Object value) {
        putIfAbsent(key, value);
        return Flow.maybe();
    }

    public void putAll(Object source) {
        Map.Entry<?, ?> entry = Elements.entryOf(source);
        addKey(entry.getKey());
        Slots.mix(this, entry.getValue());
    }

    public Object computeIfAbsent(Object key, Function<Object, Object> function) {
        if (Flow.maybe()) {
            put(key, function.apply(key));
        }
        return get(key);
    }

    @Named({"compute", "computeIfPresent"})
    public Object compute(Object key, BiFunction<Object, Object, Object> function) {
        if (Flow.maybe()) {
            put(key, function.apply(key, get(key)));
        }
        return get(key);
    }

    public Object merge(Object key, Object value, BiFunction<Object, Object, Object> function) {
        put(key, Flow.maybe() ? value : function.apply(get(key), value));
        return get(key);
    }

    public Object remove(Object key) {
        Object old = get(key);
        Slots.put(this, key, null);
        return old;
    }

    public boolean remove(Object key, Object value) {
        return Flow.maybe();
    }

    public void clear() {
        Slots.clear(this);
        key = null;
    }

    @Named({"size", "mappingCount"})
    public int size() {
        return Flow.number();
    }

    public boolean isEmpty() {
        return Flow.maybe();
    }

    @Guard
    public boolean containsKey(Object key) {
        return Guards.member(key, this, this.key);
    }

    @Named({"containsValue", "contains"})
    public boolean containsValue(Object value) {
        return Guards.member(value, this, Slots.any(this));
    }

    @Named({"keySet", "keys", "navigableKeySet", "descendingKeySet", "sequencedKeySet"})
    public Object keySet() {
        return Elements.collection(Aliases.<MapMockup>shared(this).key);
    }

    @Named({"values", "elements", "sequencedValues"})
    public Object values() {
        return Elements.collection(Slots.any(Aliases.shared(this)));
    }

    @Named({"entrySet", "sequencedEntrySet"})
    public Object entrySet() {
        return Elements.collection(this);
    }

    @Named({
        "firstEntry",
        "lastEntry",
        "pollFirstEntry",
        "pollLastEntry",
        "reversed",
        "descendingMap"
    })
    public Object view() {
        return Aliases.shared(this);
    }

    public void forEach(BiConsumer<Object, Object> action) {
        Map.Entry<?, ?> entry = Elements.entryOf(this);
        while (Flow.maybe()) {
            action.accept(entry.getKey(), entry.getValue());
        }
    }

    public void replaceAll(BiFunction<Object, Object, Object> function) {
        Map.Entry<Object, Object> entry = Elements.entryOf(this);
        while (Flow.maybe()) {
            entry.setValue(function.apply(entry.getKey(), entry.getValue()));
        }
    }

    public String toString() {
        Map.Entry<?, ?> entry = Elements.entryOf(this);
        return Elements.joined(", ", Text.of(entry.getKey()) + "=" + Text.of(entry.getValue()));
    }

    public Object getKey() {
        return key;
    }

    /** A new value each time, so that a guard on one key says nothing of another. */
    @Named({"firstKey", "lastKey"})
    public Object firstKey() {
        return Flow.either(key, null);
    }

    public Object getValue() {
        return Slots.any(this);
    }

    public Object setValue(Object value) {
        Slots.mix(this, value);
        return Slots.any(this);
    }

    private MapMockup with(Object key, Object value) {
        addKey(key);
        Slots.put(this, key, value);
        return this;
    }

    private void addKey(Object key) {
        if (Flow.maybe()) {
            this.key = key;
        }
    }
}
