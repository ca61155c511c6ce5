package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;

@Mockup("java.util.StringJoiner")
public class StringJoinerMockup {
    private final String separator;
    private final String prefix;
    private final String suffix;
    private String text = "";

    public StringJoinerMockup(Object separator) {
        this(separator, "", "");
    }

    public StringJoinerMockup(Object separator, Object prefix, Object suffix) {
        this.separator = Text.of(separator);
        this.prefix = Text.of(prefix);
        this.suffix = Text.of(suffix);
    }

    @Named({"add", "merge"})
    public Object add(Object part) {
        text = text + (Flow.maybe() ? separator : "") + Text.of(part);
        return this;
    }

    public Object setEmptyValue(Object value) {
        text = Flow.either(text, Text.of(value));
        return this;
    }

    public int length() {
        return Flow.number();
    }

    public String toString() {
        return prefix + text + suffix;
    }
}
