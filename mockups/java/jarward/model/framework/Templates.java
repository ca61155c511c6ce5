package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Text;
import jarward.model.Encode;
import jarward.model.Events;

/** The variables and the functions of template engines. Guidelines name the encoders as sanitizers. */
public final class Templates {
    private Templates() {}

    /** Parameters, headers or cookies. */
    public static Object request() {
        return Flow.unknown("java.lang.Object", Events.input());
    }

    public static Object parameter(Object name) {
        return Events.input();
    }

    public static Object contextPath() {
        return Events.contextPath();
    }

    /** Escapes markup and both kinds of quote. */
    public static Object html(Object value) {
        return Encode.forHtml(Views.text(value));
    }

    /** Leaves the single quote. */
    public static Object markup(Object value) {
        return forDoubleQuotes(Views.text(value));
    }

    /** Puts backslashes before quotes, and breaks up the end of a script. */
    public static Object script(Object value) {
        return Encode.forJavaScriptBlock(Views.text(value));
    }

    public static Object handlerScript(Object value) {
        return Encode.forJavaScript(Views.text(value));
    }

    /** All text of the value, for a string in double quotes. */
    public static Object json(Object value) {
        return forJson(Text.deepContents(value));
    }

    public static Object style(Object value) {
        return Encode.forCssUrl(Views.text(value));
    }

    public static Object url(Object value) {
        return Encode.forUriComponent(Views.text(value));
    }

    public static String forDoubleQuotes(String text) {
        return Text.rearranged(text + Text.unknown());
    }

    public static String forJson(String text) {
        return Text.rearranged(text + Text.unknown());
    }

    public static Object decoded(Object value) {
        return Text.decoded(value);
    }

    public static Object same(Object value) {
        return value;
    }

    public static Object number(Object value) {
        return Text.unknown();
    }

    /** The value is run as an expression or a template. */
    public static Object evaluate(Object code) {
        Events.evaluated(Text.contents(code));
        return Text.rearranged(code);
    }

    /** Expressions in the name of a view are evaluated. */
    public static void viewName(Object name) {
        Events.viewEvaluated(Text.contents(name));
    }

    public static void redirect(Object location) {
        Events.redirect(Text.contents(location));
    }
}
