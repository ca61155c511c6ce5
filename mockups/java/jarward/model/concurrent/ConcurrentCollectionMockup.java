package jarward.model.concurrent;

import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.model.Aliases;

/** Their iterators may still give an element after it was removed or replaced. */
@Mockup({
    "java.util.concurrent.{CopyOnWriteArrayList,CopyOnWriteArraySet,ConcurrentSkipListSet}",
    "java.util.concurrent.{ConcurrentLinkedQueue,ConcurrentLinkedDeque,LinkedTransferQueue,DelayQueue}",
    "java.util.concurrent.{ArrayBlockingQueue,LinkedBlockingQueue,LinkedBlockingDeque,PriorityBlockingQueue}"
})
public class ConcurrentCollectionMockup {
    private ConcurrentCollectionMockup() {}

    @Named({"iterator", "descendingIterator"})
    public Object iterator() {
        return Aliases.shared(this);
    }
}
