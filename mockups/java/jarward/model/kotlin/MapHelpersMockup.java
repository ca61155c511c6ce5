package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Elements;
import jarward.model.util.Entries;
import jarward.model.util.MapMockup;

import java.util.Map;

@Mockup("kotlin.collections.MapsKt")
public class MapHelpersMockup {
    @Named({"emptyMap", "createMapBuilder"})
    public static Object emptyMap() {
        return new MapMockup();
    }

    public static Object build(Object builder) {
        return builder;
    }

    public static int mapCapacity(int size) {
        return Flow.number();
    }

    /** Takes one pair or an array of them: a pair has no slots, and an array has no fields. */
    @Named({"mapOf", "mutableMapOf", "hashMapOf", "linkedMapOf", "sortedMapOf"})
    public static Object mapOf(Object pairs) {
        return holding(Flow.either(pairs, Slots.any(pairs)));
    }

    @Named({"toMap", "toMutableMap", "toSortedMap"})
    public static Object toMap(Map<?, ?> source) {
        return new MapMockup(source);
    }

    public static Object toMap(Iterable<?> pairs) {
        return holding(Elements.of(pairs));
    }

    public static Object toList(Object map) {
        Map.Entry<?, ?> entry = Elements.entryOf(map);
        return Elements.collection(new TupleMockup(entry.getKey(), entry.getValue()));
    }

    public static Object asSequence(Map<?, ?> map) {
        return map.entrySet();
    }

    public static Object getValue(Map<?, ?> map, Object key) {
        return map.get(key);
    }

    public static Object plus(Map<?, ?> first, Map<?, ?> second) {
        MapMockup map = new MapMockup(first);
        map.putAll(second);
        return map;
    }

    public static Object plus(Map<?, ?> first, Iterable<?> pairs) {
        return plus(first, (Map<?, ?>) toMap(pairs));
    }

    public static void putAll(Map<Object, Object> map, Object[] pairs) {
        map.putAll(Flow.as(mapOf(pairs)));
    }

    public static void putAll(Map<Object, Object> map, Object pairs) {
        map.putAll(Flow.as(toMap((Iterable<?>) pairs)));
    }

    private static Object holding(TupleMockup pair) {
        return Entries.map(pair.first, pair.second);
    }
}
