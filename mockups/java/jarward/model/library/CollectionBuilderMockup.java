package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Slots;
import jarward.model.Elements;

@Mockup("com.google.common.collect.{ImmutableCollection,ImmutableList,ImmutableSet}$Builder")
public class CollectionBuilderMockup {
    public Object add(Object element) {
        Slots.mix(this, element);
        return this;
    }

    public Object add(Object[] elements) {
        return add(Slots.<Object>any(elements));
    }

    public Object addAll(Iterable<?> elements) {
        return add(Elements.<Object>of(elements));
    }

    public Object build() {
        return Elements.collection(Slots.any(this));
    }
}
