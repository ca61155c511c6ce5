package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;

@Mockup("java.lang.Comparable")
public class ComparableMockup {
    public int compareTo(Object other) {
        return Flow.number();
    }
}
