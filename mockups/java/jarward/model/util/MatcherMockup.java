package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.lang.StringBuilderMockup;

import java.util.function.Function;

@Mockup(value = "java.util.regex.{Matcher,MatchResult}", rest = Rest.PURE)
public class MatcherMockup {
    private String regex;
    private CharSequence text;

    /** A later search goes on where the last one ended, so it says nothing of the whole text. */
    private boolean isAtStart = true;

    MatcherMockup(String regex, CharSequence text) {
        this.regex = regex;
        this.text = text;
    }

    public boolean matches() {
        isAtStart = false;
        return Guards.matches(text, regex);
    }

    public boolean find() {
        boolean isFirst = isAtStart;
        isAtStart = false;
        return isFirst ? Guards.finds(text, regex) : Flow.maybe();
    }

    @Named({"lookingAt", "hitEnd"})
    public boolean lookingAt() {
        isAtStart = false;
        return Flow.maybe();
    }

    @Named({"start", "end", "groupCount"})
    public int start() {
        return Flow.number();
    }

    @Named({"start", "end", "find"})
    public int start(int group) {
        isAtStart = false;
        return Flow.number();
    }

    public String group() {
        return group(0);
    }

    public String group(int group) {
        return group("" + group);
    }

    public String group(String name) {
        return Text.group(text, regex, name);
    }

    @Named({"reset", "toMatchResult"})
    public Object reset() {
        return this;
    }

    public Object reset(CharSequence text) {
        this.text = text;
        return this;
    }

    public Object usePattern(Object pattern) {
        regex = Flow.as(pattern);
        return this;
    }

    /** A match of a region says nothing of the whole text. */
    public Object region(int start, int end) {
        regex = Text.alike(regex);
        return this;
    }

    public Object results() {
        return new StreamMockup(this);
    }

    public String replaceAll(String replacement) {
        isAtStart = false;
        return Text.replacePattern(Text.of(text), regex, replacement);
    }

    public String replaceFirst(String replacement) {
        return Text.piece(Flow.either(Text.of(text), replaceAll(replacement)));
    }

    @Named({"replaceAll", "replaceFirst"})
    public String replaceAll(Function<Object, String> function) {
        isAtStart = false;
        String result = Text.of(text);
        while (Flow.maybe()) {
            result = Text.rearranged(result + function.apply(this));
        }
        return result;
    }

    public Object appendReplacement(Object builder, String replacement) {
        Flow.<StringBuilderMockup>as(builder).append(Text.rearranged(Text.of(text) + replacement));
        return this;
    }

    public Object appendTail(Object builder) {
        return Flow.<StringBuilderMockup>as(builder).append(Text.rearranged(text));
    }
}
