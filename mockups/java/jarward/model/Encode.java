package jarward.model;

import jarward.mockup.Text;

/**
 * The encoders of the OWASP Java Encoder, for mockups to call. Guidelines type them together with
 * their namesakes in the library.
 */
public final class Encode {
    private Encode() {}

    public static String forHtml(String text) {
        return encoded(text);
    }

    public static String forHtmlContent(String text) {
        return encoded(text);
    }

    public static String forHtmlAttribute(String text) {
        return encoded(text);
    }

    public static String forHtmlUnquotedAttribute(String text) {
        return encoded(text);
    }

    public static String forCssString(String text) {
        return encoded(text);
    }

    public static String forCssUrl(String text) {
        return encoded(text);
    }

    public static String forUri(String text) {
        return encoded(text);
    }

    public static String forUriComponent(String text) {
        return encoded(text);
    }

    public static String forXml(String text) {
        return encoded(text);
    }

    public static String forXmlContent(String text) {
        return encoded(text);
    }

    public static String forXmlAttribute(String text) {
        return encoded(text);
    }

    public static String forXmlComment(String text) {
        return encoded(text);
    }

    public static String forCDATA(String text) {
        return encoded(text);
    }

    public static String forJava(String text) {
        return encoded(text);
    }

    public static String forJavaScript(String text) {
        return encoded(text);
    }

    public static String forJavaScriptAttribute(String text) {
        return encoded(text);
    }

    public static String forJavaScriptBlock(String text) {
        return encoded(text);
    }

    public static String forJavaScriptSource(String text) {
        return encoded(text);
    }

    private static String encoded(String text) {
        return Text.rearranged(text + Text.unknown());
    }
}
