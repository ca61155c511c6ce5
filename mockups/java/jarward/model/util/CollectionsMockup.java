package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Elements;

import java.util.Collection;
import java.util.Comparator;
import java.util.Enumeration;
import java.util.List;

@Mockup("java.util.Collections")
public class CollectionsMockup {
    @Named({
        "emptyList",
        "emptySet",
        "emptySortedSet",
        "emptyNavigableSet",
        "emptyIterator",
        "emptyListIterator",
        "emptyEnumeration"
    })
    public static Object emptyList() {
        return new CollectionMockup();
    }

    public static Object emptyMap() {
        return new MapMockup();
    }

    @Named({"emptySortedMap", "emptyNavigableMap"})
    public static Object emptySortedMap() {
        return new SortedMapMockup();
    }

    @Named({"singleton", "singletonList"})
    public static Object singleton(Object element) {
        return CollectionMockup.of(element);
    }

    public static Object singletonMap(Object key, Object value) {
        return new MapMockup(key, value);
    }

    public static Object nCopies(int count, Object element) {
        return Elements.collection(element);
    }

    public static Object newSetFromMap(Object map) {
        return new CollectionMockup();
    }

    @Named({
        "unmodifiableCollection",
        "unmodifiableList",
        "unmodifiableSet",
        "unmodifiableSortedSet",
        "unmodifiableNavigableSet",
        "unmodifiableMap",
        "unmodifiableSortedMap",
        "unmodifiableNavigableMap",
        "synchronizedCollection",
        "synchronizedList",
        "synchronizedSet",
        "synchronizedSortedSet",
        "synchronizedNavigableSet",
        "synchronizedMap",
        "synchronizedSortedMap",
        "synchronizedNavigableMap",
        "asLifoQueue"
    })
    public static Object view(Object container) {
        return container;
    }

    @Named({"checkedCollection", "checkedList", "checkedSet", "checkedQueue"})
    public static Object checked(Object collection, Object type) {
        return collection;
    }

    public static Object checkedMap(Object map, Object keyType, Object valueType) {
        return map;
    }

    public static Object enumeration(Object collection) {
        return new CollectionMockup(collection);
    }

    public static Object list(Enumeration<?> elements) {
        return Elements.collection(elements.nextElement());
    }

    public static boolean addAll(Collection<Object> destination, Object[] elements) {
        return destination.addAll(Elements.collection(Slots.any(elements)));
    }

    public static void copy(List<Object> destination, List<Object> source) {
        destination.addAll(source);
    }

    public static void fill(List<Object> list, Object element) {
        list.add(Flow.number(), element);
    }

    public static boolean replaceAll(List<Object> list, Object old, Object element) {
        fill(list, element);
        return Flow.maybe();
    }

    public static void sort(Object list) {
        while (Flow.maybe()) {
            Slots.<Comparable<Object>>any(list).compareTo(Slots.any(list));
        }
        Slots.shuffle(list);
    }

    @Named({"reverse", "shuffle"})
    public static void reverse(Object list) {
        Slots.shuffle(list);
    }

    public static void sort(List<Object> list, Comparator<Object> order) {
        list.sort(order);
    }

    public static void shuffle(Object list, Object random) {
        Slots.shuffle(list);
    }

    public static void rotate(Object list, int distance) {
        Slots.shuffle(list);
    }

    public static void swap(Object list, int first, int second) {
        Slots.shuffle(list);
    }

    @Named({"min", "max"})
    public static Object min(Object collection) {
        return Elements.of(collection);
    }

    @Named({"min", "max"})
    public static Object min(Object collection, Comparator<Object> order) {
        CollectionMockup copy = new CollectionMockup(collection);
        copy.sort(order);
        return copy.next();
    }

    @Named({"binarySearch", "frequency", "disjoint", "indexOfSubList"})
    public static int search(Object collection, Object element) {
        return Flow.number();
    }

    public static Object reverseOrder() {
        return Flow.unknown("java.util.Comparator", null);
    }

    public static Object reverseOrder(Object order) {
        return order;
    }
}
