package jarward.model.library;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** Parsers of markup and of queries. What they give has its entities and escapes decoded. */
@Mockup({
    "org.jsoup.{Jsoup,parser.Parser}",
    "org.dom4j.DocumentHelper",
    "org.apache.{http.client.utils,hc.core5.net}.URLEncodedUtils"
})
public class ParserMockup {
    @Named({"parse", "parseText", "parseBodyFragment"})
    public static Object parse(String text) {
        return Flow.unknown("java.lang.Object", Text.decoded(text));
    }

    @Named({"parse", "parseBodyFragment"})
    public static Object parse(Object text, Object setting) {
        return parse(Text.contents(text));
    }

    public static Object parse(Object text, Object setting, Object other) {
        return parse(Text.contents(text));
    }

    public static String unescapeEntities(String text, boolean inAttribute) {
        return Text.decoded(text);
    }
}
