package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;

import java.io.IOException;

@Mockup(value = "com.google.common.base.Joiner", rest = Rest.PURE)
public class JoinerMockup {
    private final String separator;

    private JoinerMockup(String separator) {
        this.separator = separator;
    }

    public static Object on(String separator) {
        return new JoinerMockup(separator);
    }

    public static Object on(char separator) {
        return new JoinerMockup(Text.ofUnit(separator));
    }

    public Object skipNulls() {
        return this;
    }

    public String join(Iterable<?> parts) {
        return Elements.joined(separator, Elements.of(parts));
    }

    public String join(Object[] parts) {
        return Elements.joined(separator, Slots.any(parts));
    }

    public Object appendTo(Appendable output, Iterable<?> parts) throws IOException {
        return output.append(join(parts));
    }

    public Object appendTo(StringBuilder output, Iterable<?> parts) {
        return output.append(join(parts));
    }
}
