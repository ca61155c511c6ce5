package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.model.util.MapMockup;

import java.util.HashMap;
import java.util.Map;

@Mockup("com.google.common.collect.ImmutableMap$Builder")
public class MapBuilderMockup {
    private final Map<Object, Object> map = new HashMap<>();

    public Object put(Object key, Object value) {
        map.put(key, value);
        return this;
    }

    public Object putAll(Map<?, ?> source) {
        map.putAll(source);
        return this;
    }

    @Named({"build", "buildOrThrow", "buildKeepingLast"})
    public Object build() {
        return new MapMockup(map);
    }
}
