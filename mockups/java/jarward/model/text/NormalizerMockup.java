package jarward.model.text;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

@Mockup(value = "java.text.Normalizer", rest = Rest.INERT)
public class NormalizerMockup {
    /** Can turn harmless characters into the ones that were filtered out. */
    public static String normalize(Object text, Object form) {
        return Text.decoded(Text.of(text));
    }
}
