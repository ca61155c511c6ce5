package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;

@Mockup("kotlin.comparisons.ComparisonsKt")
public class ComparisonsMockup {
    public static int compareValues(Comparable<Object> first, Object second) {
        if (Flow.maybe()) {
            first.compareTo(second);
        }
        return Flow.number();
    }
}
