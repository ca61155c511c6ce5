package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.model.Elements;

import java.util.Map;

/** An application's map that keeps its own entries. */
@Mockup("java.util.AbstractMap")
public class AbstractMapMockup extends MapMockup {
    public Object get(Object key) {
        return Flow.either(Elements.entryOf(this).getValue(), null);
    }

    public void putAll(Object source) {
        Map.Entry<?, ?> entry = Elements.entryOf(source);
        while (Flow.maybe()) {
            put(entry.getKey(), entry.getValue());
        }
    }

    public Object keySet() {
        return Elements.collection(Elements.entryOf(this).getKey());
    }

    public Object values() {
        return Elements.collection(Elements.entryOf(this).getValue());
    }
}
