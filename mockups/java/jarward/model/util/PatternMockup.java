package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;

import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Its text is the regular expression. */
@Mockup(value = "java.util.regex.Pattern", text = true, rest = Rest.PURE)
public class PatternMockup {
    private PatternMockup(Object regex) {
        Text.become(this, regex);
    }

    public static Object compile(String regex) {
        return new PatternMockup(regex);
    }

    /** With other flags the expression is no longer a constant, so it guards nothing. */
    public static Object compile(String regex, int flags) {
        if (flags == 0) {
            return new PatternMockup(regex);
        }
        if ((flags & ~(Pattern.CASE_INSENSITIVE | Pattern.DOTALL)) != 0) {
            return new PatternMockup(Text.alike(regex));
        }
        String ignoresCase = (flags & Pattern.CASE_INSENSITIVE) == 0 ? "" : "i";
        return new PatternMockup("(?" + ignoresCase + ((flags & Pattern.DOTALL) == 0 ? ")" : "s)") + regex);
    }

    public static boolean matches(String regex, Object text) {
        return Guards.matches(text, regex);
    }

    @Named({"pattern", "toString"})
    public String pattern() {
        return Flow.as(this);
    }

    public Object matcher(Object text) {
        return new MatcherMockup(Flow.as(this), Flow.as(text));
    }

    public Predicate<Object> asMatchPredicate() {
        return text -> Guards.matches(text, this);
    }

    public Predicate<Object> asPredicate() {
        return text -> Guards.finds(text, this);
    }

    public String[] split(Object text) {
        return Elements.strings(Text.between(text, this));
    }

    public String[] split(Object text, int limit) {
        return Elements.strings(Text.piece(text));
    }

    public Object splitAsStream(Object text) {
        return new StreamMockup(Text.between(text, this));
    }
}
