package jarward.model.kotlin;

import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

/** Its text is the regular expression. */
@Mockup(value = "kotlin.text.Regex", text = true, rest = Rest.PURE)
public class RegexMockup {
    public RegexMockup(Object regex) {
        Text.become(this, regex);
    }

    public RegexMockup(String regex, Object options) {
        Text.become(this, Text.alike(regex));
    }

    public boolean matches(Object text) {
        return Guards.matches(text, this);
    }

    public boolean containsMatchIn(Object text) {
        return Guards.finds(text, this);
    }

    public String replace(Object text, String replacement) {
        return Text.replacePattern(Text.of(text), this, replacement);
    }
}
