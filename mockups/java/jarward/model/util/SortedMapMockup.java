package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.model.Aliases;

import java.util.Comparator;

@Mockup({
    "java.util.{SortedMap,NavigableMap,TreeMap}",
    "java.util.concurrent.{ConcurrentNavigableMap,ConcurrentSkipListMap}"
})
public class SortedMapMockup extends MapMockup {
    /** A comparator may take different constants for one key. */
    private final boolean mergesKeys;

    public SortedMapMockup() {
        mergesKeys = false;
    }

    public SortedMapMockup(Object source) {
        super(source);
        mergesKeys = Flow.maybe();
    }

    public SortedMapMockup(Comparator<Object> order) {
        mergesKeys = true;
        Object key = Aliases.<MapMockup>shared(this).key;
        while (order != null && Flow.maybe()) {
            order.compare(key, key);
        }
    }

    public Object get(Object key) {
        return mergesKeys ? Flow.either(Slots.any(this), null) : Slots.get(this, key);
    }

    public Object put(Object key, Object value) {
        Object old = get(key);
        super.put(key, value);
        return old;
    }

    @Named({"floorKey", "ceilingKey", "lowerKey", "higherKey"})
    public Object floorKey(Object bound) {
        return Flow.either(key, null);
    }

    @Named({"floorEntry", "ceilingEntry", "lowerEntry", "higherEntry", "headMap", "tailMap"})
    public Object headMap(Object bound) {
        return Aliases.shared(this);
    }

    @Named({"headMap", "tailMap"})
    public Object headMap(Object bound, boolean inclusive) {
        return Aliases.shared(this);
    }

    public Object subMap(Object from, Object to) {
        return Aliases.shared(this);
    }

    public Object subMap(Object from, boolean withFrom, Object to, boolean withTo) {
        return Aliases.shared(this);
    }
}
