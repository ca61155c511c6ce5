package jarward.model.library;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Elements;
import jarward.model.util.CollectionMockup;
import jarward.model.util.MapMockup;
import jarward.model.util.SortedMapMockup;

import java.util.Collection;
import java.util.Map;
import java.util.Set;

@Mockup("com.google.common.collect.{Lists,Sets,Maps,Iterables}")
public class GuavaCollectionsMockup {
    @Named({
        "newArrayList",
        "newLinkedList",
        "newHashSet",
        "newLinkedHashSet",
        "newTreeSet",
        "newConcurrentHashSet"
    })
    public static Object newArrayList() {
        return new CollectionMockup();
    }

    @Named({
        "newArrayListWithCapacity",
        "newArrayListWithExpectedSize",
        "newHashSetWithExpectedSize"
    })
    public static Object newArrayList(int capacity) {
        return new CollectionMockup();
    }

    @Named({"newArrayList", "newLinkedList", "newHashSet", "newLinkedHashSet", "newTreeSet"})
    public static Object newArrayList(Iterable<?> source) {
        return new CollectionMockup(source);
    }

    @Named({"newArrayList", "newHashSet"})
    public static Object newArrayList(Object[] source) {
        return new CollectionMockup(source);
    }

    @Named({"newHashMap", "newLinkedHashMap", "newConcurrentMap", "newIdentityHashMap"})
    public static Object newHashMap() {
        return new MapMockup();
    }

    public static Object newHashMapWithExpectedSize(int capacity) {
        return new MapMockup();
    }

    @Named({"newHashMap", "newLinkedHashMap"})
    public static Object newHashMap(Map<?, ?> source) {
        return new MapMockup(source);
    }

    public static Object newTreeMap() {
        return new SortedMapMockup();
    }

    @Named({"getOnlyElement", "getLast"})
    public static Object getOnlyElement(Object source) {
        return Elements.of(source);
    }

    @Named({"getOnlyElement", "getFirst", "getLast"})
    public static Object getFirst(Object source, Object fallback) {
        return Flow.either(Elements.of(source), fallback);
    }

    public static boolean addAll(Collection<Object> destination, Object source) {
        return destination.addAll(Elements.collection(Elements.of(source)));
    }

    @Named({"concat", "union"})
    public static Object concat(Object first, Object second) {
        return Elements.collection(Elements.of(Flow.either(first, second)));
    }

    @Named({"difference", "intersection"})
    public static Object difference(Set<?> source, Object others) {
        return new CollectionMockup(source);
    }

    public static Object transform(Object source, Object function) {
        CollectionMockup mapped = new CollectionMockup();
        while (Flow.maybe()) {
            Slots.mix(mapped, Flow.call(function, "apply", Elements.<Object>of(source)));
        }
        return mapped;
    }
}
