package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Encode;
import jarward.model.io.Streams;

/** The overloads that write what the others return. */
@Mockup(value = "org.owasp.encoder.Encode", rest = Rest.PURE)
public class EncodeMockup {
    public static void forHtml(Object output, String text) {
        Streams.send(output, Encode.forHtml(text));
    }

    public static void forHtmlContent(Object output, String text) {
        Streams.send(output, Encode.forHtmlContent(text));
    }

    public static void forHtmlAttribute(Object output, String text) {
        Streams.send(output, Encode.forHtmlAttribute(text));
    }

    public static void forHtmlUnquotedAttribute(Object output, String text) {
        Streams.send(output, Encode.forHtmlUnquotedAttribute(text));
    }

    public static void forCssString(Object output, String text) {
        Streams.send(output, Encode.forCssString(text));
    }

    public static void forCssUrl(Object output, String text) {
        Streams.send(output, Encode.forCssUrl(text));
    }

    public static void forUri(Object output, String text) {
        Streams.send(output, Encode.forUri(text));
    }

    public static void forUriComponent(Object output, String text) {
        Streams.send(output, Encode.forUriComponent(text));
    }

    public static void forXml(Object output, String text) {
        Streams.send(output, Encode.forXml(text));
    }

    public static void forXmlContent(Object output, String text) {
        Streams.send(output, Encode.forXmlContent(text));
    }

    public static void forXmlAttribute(Object output, String text) {
        Streams.send(output, Encode.forXmlAttribute(text));
    }

    public static void forXmlComment(Object output, String text) {
        Streams.send(output, Encode.forXmlComment(text));
    }

    public static void forCDATA(Object output, String text) {
        Streams.send(output, Encode.forCDATA(text));
    }

    public static void forJava(Object output, String text) {
        Streams.send(output, Encode.forJava(text));
    }

    public static void forJavaScript(Object output, String text) {
        Streams.send(output, Encode.forJavaScript(text));
    }

    public static void forJavaScriptAttribute(Object output, String text) {
        Streams.send(output, Encode.forJavaScriptAttribute(text));
    }

    public static void forJavaScriptBlock(Object output, String text) {
        Streams.send(output, Encode.forJavaScriptBlock(text));
    }

    public static void forJavaScriptSource(Object output, String text) {
        Streams.send(output, Encode.forJavaScriptSource(text));
    }
}
