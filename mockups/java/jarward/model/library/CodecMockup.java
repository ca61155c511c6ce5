package jarward.model.library;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Units;
import jarward.model.io.Streams;
import java.io.Writer;

/** Classes that both encode and decode. Decoding makes encoded input raw again. */
@Mockup(
        value = {
            "org.apache.commons.{lang,lang3,text}.StringEscapeUtils",
            "org.apache.commons.codec.{binary.Base64,binary.Base32,binary.BaseNCodec,binary.Hex,net.URLCodec}",
            "org.owasp.esapi.Encoder",
            "org.springframework.{web.util.HtmlUtils,web.util.UriUtils,util.Base64Utils}",
            "org.apache.commons.{lang3.text,text}.translate.CharSequenceTranslator",
            "cn.hutool.{core.codec.Base64,http.HtmlUtil}",
            "com.google.common.io.BaseEncoding",
            "{javax,jakarta}.xml.bind.DatatypeConverter"
        },
        rest = Rest.PURE)
public class CodecMockup {
    @Named({
        "unescapeHtml",
        "unescapeHtml3",
        "unescapeHtml4",
        "unescapeXml",
        "unescapeJava",
        "unescapeJavaScript",
        "unescapeEcmaScript",
        "unescapeJson",
        "unescapeCsv",
        "htmlUnescape",
        "unescape",
        "decodeStr"
    })
    public static String unescape(Object text) {
        return Text.decoded(text);
    }

    @Named({"unescapeHtml", "unescapeXml", "unescapeJava", "unescapeJavaScript"})
    public static void unescape(Writer output, String text) {
        Streams.send(output, Text.decoded(text));
    }

    @Named({
        "decodeBase64",
        "decodeHex",
        "decodeUrl",
        "decodeFromString",
        "decodeFromUrlSafeString",
        "parseBase64Binary",
        "parseHexBinary"
    })
    public static byte[] decodeBytes(Object text) {
        return Units.bytes(Text.decoded(text));
    }

    @Named({"decode", "decodeStr"})
    public static String decode(Object text, Object charset) {
        return Text.decoded(text);
    }

    /** A translator may be one that unescapes. */
    public String translate(Object text) {
        return Text.decoded(text);
    }

    @Named({"canonicalize", "decodeForHTML", "decodeFromURL"})
    public String canonicalize(String text) {
        return Text.decoded(text);
    }

    public String canonicalize(String text, boolean strict) {
        return Text.decoded(text);
    }

    public String canonicalize(String text, boolean refusesMultiple, boolean refusesMixed) {
        return Text.decoded(text);
    }

    /** Returns a string in some classes and bytes in others. */
    @Named({"decode", "decodeFromBase64"})
    public Object decode(Object text) {
        return Flow.either(Text.decoded(text), decodeBytes(text));
    }
}
