package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.util.IntStreamMockup;

@Mockup("java.lang.CharSequence")
public class CharSequenceMockup {
    public int length() {
        return Flow.number();
    }

    public boolean isEmpty() {
        return Flow.maybe();
    }

    public int charAt(int index) {
        return Text.unit(this);
    }

    public String subSequence(int start, int end) {
        return Text.rearranged(this);
    }

    @Named({"chars", "codePoints"})
    public Object chars() {
        return new IntStreamMockup(Text.unit(Text.of(this)));
    }
}
