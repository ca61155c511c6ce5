package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Slots;

import java.util.Map;

/** Makes maps whose keys are not constants. */
public final class Entries {
    private Entries() {}

    /** A new map in which any of the keys may have the value. */
    public static Map<Object, Object> map(Object key, Object value) {
        MapMockup map = new MapMockup();
        map.key = key;
        Slots.mix(map, value);
        return Flow.as(map);
    }
}
