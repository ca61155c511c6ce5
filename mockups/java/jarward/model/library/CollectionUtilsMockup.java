package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Slots;
import jarward.model.Elements;

import java.util.Collection;

@Mockup("org.apache.commons.{collections,collections4}.CollectionUtils")
public class CollectionUtilsMockup {
    public static boolean addAll(Collection<Object> target, Object[] source) {
        return target.addAll(Elements.collection(Slots.any(source)));
    }

    public static boolean addAll(Collection<Object> target, Iterable<?> source) {
        return target.addAll(Elements.collection(Elements.of(source)));
    }

    public static boolean addIgnoreNull(Collection<Object> target, Object value) {
        return target.add(value);
    }
}
