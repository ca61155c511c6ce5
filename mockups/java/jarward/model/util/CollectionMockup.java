package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Guard;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Query;
import jarward.mockup.Slots;
import jarward.model.Aliases;
import jarward.model.Elements;
import jarward.model.library.CollectionBuilderMockup;

import java.util.Collection;
import java.util.Comparator;
import java.util.Enumeration;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Every collection, which is also its own iterator. Elements are in slots, and whatever can move
 * one shuffles. Methods that an application's collection may inherit read it through its own
 * iterator.
 */
@Mockup({
    "java.lang.Iterable",
    "java.util.{Collection,List,Set,SortedSet,NavigableSet,Queue,Deque,SequencedCollection,SequencedSet}",
    "java.util.{Iterator,ListIterator,Enumeration,Spliterator,ServiceLoader}",
    "java.util.{AbstractCollection,AbstractSet,AbstractQueue,AbstractSequentialList}",
    "java.util.{ArrayList,LinkedList,Vector,Stack,ArrayDeque,PriorityQueue}",
    "java.util.{HashSet,LinkedHashSet,TreeSet,EnumSet}",
    "java.util.concurrent.{BlockingQueue,BlockingDeque,TransferQueue,ArrayBlockingQueue,DelayQueue}",
    "java.util.concurrent.{LinkedBlockingQueue,LinkedBlockingDeque,LinkedTransferQueue,SynchronousQueue}",
    "java.util.concurrent.{PriorityBlockingQueue,ConcurrentLinkedQueue,ConcurrentLinkedDeque}",
    "java.util.concurrent.{CopyOnWriteArrayList,CopyOnWriteArraySet,ConcurrentSkipListSet}",
    "java.util.concurrent.ConcurrentHashMap$KeySetView",
    "java.nio.file.DirectoryStream",
    "javax.naming.NamingEnumeration",
    "com.google.common.collect.{ImmutableCollection,ImmutableList,ImmutableSet,UnmodifiableIterator}",
    "kotlin.{sequences.Sequence,collections.ArrayDeque}"
})
public class CollectionMockup {
    public CollectionMockup() {}

    public CollectionMockup(int capacity) {}

    public CollectionMockup(int capacity, int increment) {}

    public CollectionMockup(int capacity, float load) {}

    public CollectionMockup(int capacity, boolean fair) {}

    public CollectionMockup(boolean fair) {}

    public CollectionMockup(Object source) {
        Slots.mix(this, Elements.of(source));
    }

    public CollectionMockup(int capacity, boolean fair, Object source) {
        this(source);
    }

    public CollectionMockup(Object[] source) {
        Slots.mix(this, Slots.any(source));
    }

    public CollectionMockup(Comparator<Object> order) {
        Aliases.<CollectionMockup>shared(this).sort(order);
    }

    public CollectionMockup(int capacity, Comparator<Object> order) {
        this(order);
    }

    public static Object of() {
        return new CollectionMockup();
    }

    public static Object of(Object[] elements) {
        return new CollectionMockup(elements);
    }

    public static Object of(Enum<?> first, Enum<?>[] others) {
        return new CollectionMockup(others).with(first);
    }

    public static Object of(Object a) {
        return new CollectionMockup().with(a);
    }

    public static Object of(Object a, Object b) {
        return new CollectionMockup().with(a).with(b);
    }

    public static Object of(Object a, Object b, Object c) {
        return new CollectionMockup().with(a).with(b).with(c);
    }

    public static Object of(Object a, Object b, Object c, Object d) {
        return new CollectionMockup().with(a).with(b).with(c).with(d);
    }

    public static Object of(Object a, Object b, Object c, Object d, Object e) {
        return new CollectionMockup().with(a).with(b).with(c).with(d).with(e);
    }

    public static Object of(Object a, Object b, Object c, Object d, Object e, Object f) {
        return new CollectionMockup().with(a).with(b).with(c).with(d).with(e).with(f);
    }

    public static Object of(Object a, Object b, Object c, Object d, Object e, Object f, Object g) {
        return new CollectionMockup().with(a).with(b).with(c).with(d).with(e).with(f).with(g);
    }

    public static Object of(
            Object a, Object b, Object c, Object d, Object e, Object f, Object g, Object h) {
        return new CollectionMockup()
                .with(a)
                .with(b)
                .with(c)
                .with(d)
                .with(e)
                .with(f)
                .with(g)
                .with(h);
    }

    public static Object of(
            Object a,
            Object b,
            Object c,
            Object d,
            Object e,
            Object f,
            Object g,
            Object h,
            Object i) {
        return new CollectionMockup()
                .with(a)
                .with(b)
                .with(c)
                .with(d)
                .with(e)
                .with(f)
                .with(g)
                .with(h)
                .with(i);
    }

    public static Object of(
            Object a,
            Object b,
            Object c,
            Object d,
            Object e,
            Object f,
            Object g,
            Object h,
            Object i,
            Object j) {
        return new CollectionMockup()
                .with(a)
                .with(b)
                .with(c)
                .with(d)
                .with(e)
                .with(f)
                .with(g)
                .with(h)
                .with(i)
                .with(j);
    }

    public static Object of(
            Object a, Object b, Object c, Object d, Object e, Object f, Object[] others) {
        return new CollectionMockup(others).with(a).with(b).with(c).with(d).with(e).with(f);
    }

    public static Object copyOf(Object source) {
        return new CollectionMockup(source);
    }

    public static Object copyOf(Object[] source) {
        return new CollectionMockup(source);
    }

    public static Object noneOf(Object type) {
        return new CollectionMockup();
    }

    @Named({"allOf", "complementOf", "load", "loadInstalled"})
    public static Object allOf(Object type) {
        return Elements.collection(Flow.unknown("java.lang.Object", null));
    }

    @Named({"range", "load"})
    public static Object load(Object type, Object loader) {
        return allOf(type);
    }

    public static Object builder() {
        return new CollectionBuilderMockup();
    }

    @Named({"add", "addElement", "addLast", "offer", "offerLast", "put", "putLast", "transfer"})
    public boolean add(Object element) {
        Slots.append(this, element);
        return Flow.maybe();
    }

    @Named({"addFirst", "offerFirst", "putFirst", "addIfAbsent", "set"})
    public boolean addFirst(Object element) {
        Slots.mix(this, element);
        return Flow.maybe();
    }

    public Object push(Object element) {
        Slots.mix(this, element);
        return element;
    }

    public void add(int position, Object element) {
        Slots.mix(this, element);
    }

    @Named({"insertElementAt", "setElementAt"})
    public void insertElementAt(Object element, int position) {
        Slots.mix(this, element);
    }

    @Named({"offer", "offerFirst", "offerLast"})
    public boolean offer(Object element, long timeout, Object unit) {
        return addFirst(element);
    }

    @Named({"addAll", "addAllAbsent"})
    public boolean addAll(Object source) {
        Slots.mix(this, Elements.of(source));
        return Flow.maybe();
    }

    public boolean addAll(int position, Object source) {
        return addAll(source);
    }

    public Object set(int position, Object element) {
        Object old = Slots.at(this, position);
        Slots.setAt(this, position, element);
        return old;
    }

    @Query
    @Named({"get", "elementAt"})
    public Object get(int position) {
        return Slots.at(this, position);
    }

    @Query
    @Named({
        "next",
        "nextElement",
        "previous",
        "element",
        "first",
        "last",
        "getFirst",
        "getLast",
        "firstElement",
        "lastElement"
    })
    public Object next() {
        return Slots.any(this);
    }

    @Named({"peek", "peekFirst", "peekLast"})
    public Object peek() {
        return Flow.either(Slots.any(this), null);
    }

    @Named({"floor", "ceiling", "lower", "higher"})
    public Object floor(Object bound) {
        return Flow.either(Slots.any(this), null);
    }

    public Object findFirst() {
        return new OptionalMockup(Slots.any(this));
    }

    @Named({"remove", "removeElementAt"})
    public Object remove(int position) {
        Object old = Slots.at(this, position);
        Slots.removeAt(this, position);
        return old;
    }

    @Named({
        "remove",
        "removeFirst",
        "removeLast",
        "pop",
        "poll",
        "pollFirst",
        "pollLast",
        "take",
        "takeFirst",
        "takeLast"
    })
    public Object poll() {
        Slots.shuffle(this);
        return Flow.either(Slots.any(this), null);
    }

    @Named({"poll", "pollFirst", "pollLast"})
    public Object poll(long timeout, Object unit) {
        return poll();
    }

    @Named({
        "remove",
        "removeElement",
        "removeAll",
        "retainAll",
        "removeFirstOccurrence",
        "removeLastOccurrence"
    })
    public boolean remove(Object element) {
        Slots.shuffle(this);
        return Flow.maybe();
    }

    public void setSize(int size) {
        Slots.mix(this, null);
    }

    @Named({"clear", "removeAllElements"})
    public void clear() {
        Slots.clear(this);
    }

    public int drainTo(Collection<Object> destination) {
        destination.addAll(Flow.as(this));
        return Flow.number();
    }

    public int drainTo(Collection<Object> destination, int limit) {
        return drainTo(destination);
    }

    @Query
    @Named({"size", "capacity", "remainingCapacity", "nextIndex", "previousIndex"})
    public int size() {
        return Flow.number();
    }

    @Query
    @Named({"isEmpty", "empty", "hasNext", "hasPrevious", "hasMoreElements", "hasMore"})
    public boolean isEmpty() {
        return Flow.maybe();
    }

    @Guard
    public boolean contains(Object element) {
        return Guards.member(element, this, Slots.any(this));
    }

    @Guard
    public boolean containsAll(Object others) {
        Object element = Elements.of(others);
        Object any = Elements.of(others);
        if (Guards.member(element, this, Slots.any(this))) {
            Guards.every(others, element);
            return true;
        }
        Guards.every(others, any);
        return false;
    }

    @Query
    @Named({"indexOf", "lastIndexOf", "search"})
    public int indexOf(Object element) {
        return Flow.number();
    }

    public void ensureCapacity(int capacity) {}

    @Named({"trimToSize", "close", "reload"})
    public void trimToSize() {}

    @Query(view = true)
    @Named({"iterator", "descendingIterator", "elements", "asList"})
    public Object iterator() {
        return this;
    }

    public Object spliterator() {
        return Elements.collection(Elements.of(Aliases.shared(this)));
    }

    public Object asIterator() {
        return Elements.collection(Flow.<Enumeration<?>>as(this).nextElement());
    }

    @Named({"listIterator", "reversed", "descendingSet"})
    public Object view() {
        return Aliases.shared(this);
    }

    public Object listIterator(int position) {
        return Aliases.shared(this);
    }

    public Object subList(int from, int to) {
        return Aliases.shared(this);
    }

    @Named({"headSet", "tailSet"})
    public Object headSet(Object bound) {
        return Aliases.shared(this);
    }

    @Named({"headSet", "tailSet"})
    public Object headSet(Object bound, boolean inclusive) {
        return Aliases.shared(this);
    }

    public Object subSet(Object from, Object to) {
        return Aliases.shared(this);
    }

    public Object subSet(Object from, boolean withFrom, Object to, boolean withTo) {
        return Aliases.shared(this);
    }

    /** A stream also sees what is added before its last stage runs. */
    @Query(view = true)
    @Named({"stream", "parallelStream"})
    public Object stream() {
        return new StreamMockup(Elements.of(Aliases.shared(this)));
    }

    @Query
    public Object[] toArray() {
        return Elements.array(Elements.of(this));
    }

    /** The argument stands for the result, which has its type but perhaps not its length. */
    @Named({"toArray", "copyInto"})
    public Object toArray(Object[] array) {
        Slots.mix(array, Elements.of(this));
        return Flow.either(array, toArray());
    }

    public Object toArray(IntFunction<Object[]> allocate) {
        return toArray(allocate.apply(Flow.number()));
    }

    @Query
    public String toString() {
        return "[" + Elements.joined(", ", Elements.of(this)) + "]";
    }

    public void forEach(Consumer<Object> action) {
        while (Flow.maybe()) {
            action.accept(Elements.of(this));
        }
    }

    @Named({"forEachRemaining", "tryAdvance"})
    public boolean forEachRemaining(Consumer<Object> action) {
        while (Flow.maybe()) {
            action.accept(next());
        }
        return Flow.maybe();
    }

    public boolean removeIf(Predicate<Object> test) {
        while (Flow.maybe()) {
            test.test(Elements.of(this));
        }
        Slots.shuffle(this);
        return Flow.maybe();
    }

    public void replaceAll(UnaryOperator<Object> function) {
        while (Flow.maybe()) {
            Slots.mix(this, function.apply(Slots.any(this)));
        }
    }

    public void sort(Comparator<Object> order) {
        while (order != null && Flow.maybe()) {
            order.compare(Slots.any(this), Slots.any(this));
        }
        Slots.shuffle(this);
    }

    private CollectionMockup with(Object element) {
        Slots.append(this, element);
        return this;
    }
}
