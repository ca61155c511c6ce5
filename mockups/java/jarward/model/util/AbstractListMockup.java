package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.model.Elements;

import java.util.List;

/** An application's list that keeps its own elements. */
@Mockup("java.util.AbstractList")
public class AbstractListMockup extends CollectionMockup {
    public boolean add(Object element) {
        Flow.<List<Object>>as(this).add(Flow.number(), element);
        return true;
    }

    public boolean addAll(Object source) {
        return Flow.maybe() && add(Elements.of(source));
    }

    @Named({"iterator", "listIterator"})
    public Object iterator() {
        return Elements.collection(Flow.<List<?>>as(this).get(Flow.number()));
    }

    public Object listIterator(int position) {
        return iterator();
    }
}
