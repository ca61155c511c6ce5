package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Slots;
import jarward.model.Elements;

import java.util.Iterator;

/** The receiver of a {@code sequence} block. Its slots hold what was yielded. */
@Mockup("kotlin.sequences.SequenceScope")
public class GeneratorMockup {
    GeneratorMockup() {}

    public Object yield(Object element, Object continuation) {
        Slots.mix(this, element);
        return Flow.unknown("kotlin.Unit", null);
    }

    public Object yieldAll(Object source, Object continuation) {
        return this.yield(Elements.of(source), continuation);
    }

    public Object yieldAll(Iterator<?> source, Object continuation) {
        return this.yield(source.next(), continuation);
    }
}
