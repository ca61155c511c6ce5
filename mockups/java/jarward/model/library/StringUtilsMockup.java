package jarward.model.library;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.lang.StringMockup;
import java.util.Collection;

@Mockup(
        value = {
            "org.apache.commons.{lang,lang3}.StringUtils",
            "org.springframework.util.StringUtils"
        },
        rest = Rest.PURE)
public class StringUtilsMockup {
    @Named({"equals", "equalsIgnoreCase"})
    public static boolean same(Object first, Object second) {
        return Guards.same(first, second);
    }

    @Named({"equalsAny", "equalsAnyIgnoreCase"})
    public static boolean equalsAny(Object text, Object options) {
        return Guards.member(text, options, Slots.any(options));
    }

    public static boolean contains(Object text, Object part) {
        return Guards.contains(text, part);
    }

    public static boolean startsWith(Object text, Object prefix) {
        return Guards.startsWith(text, prefix);
    }

    public static boolean isNumeric(Object text) {
        return Guards.matches(text, "\\p{Nd}*");
    }

    public static boolean isAlpha(Object text) {
        return Guards.matches(text, "\\p{L}*");
    }

    public static boolean isAlphanumeric(Object text) {
        return Guards.matches(text, "[\\p{L}\\p{Nd}]*");
    }

    public static boolean isEmpty(Object text) {
        return Guards.same(text, "");
    }

    @Named({"isNotEmpty", "hasLength"})
    public static boolean isNotEmpty(Object text) {
        return !isEmpty(text);
    }

    public static boolean isBlank(Object text) {
        return Guards.matches(text, StringMockup.BLANK);
    }

    @Named({"isNotBlank", "hasText"})
    public static boolean isNotBlank(Object text) {
        return !isBlank(text);
    }

    @Named({
        "trim",
        "trimToEmpty",
        "trimToNull",
        "strip",
        "stripToEmpty",
        "stripToNull",
        "lowerCase",
        "upperCase",
        "capitalize",
        "uncapitalize",
        "defaultString"
    })
    public static String trim(String text) {
        return Flow.either(Text.alike(text), null);
    }

    @Named({"defaultString", "defaultIfEmpty", "defaultIfBlank"})
    public static Object defaultIfEmpty(Object text, Object fallback) {
        return Flow.either(text, fallback);
    }

    public static String substringAfterLast(String text, String separator) {
        return Flow.either(text.substring(text.lastIndexOf(separator) + 1), null);
    }

    public static String uriDecode(String text, Object charset) {
        return Text.decoded(text);
    }

    public static String getFilename(String path) {
        return substringAfterLast(path, "/");
    }

    public static String getFilenameExtension(String path) {
        return getFilename(substringAfterLast(path, "."));
    }

    public static String replace(String text, String target, String replacement) {
        return Text.replace(text, target, replacement);
    }

    public static String remove(String text, String target) {
        return Text.replace(text, target, "");
    }

    public static String join(Object[] parts, String separator) {
        return Elements.joined(separator, Slots.any(parts));
    }

    public static String join(Iterable<?> parts, String separator) {
        return Elements.joined(separator, Elements.of(parts));
    }

    @Named({"join", "collectionToDelimitedString"})
    public static String join(Collection<?> parts, String separator) {
        return Elements.joined(separator, Elements.of(parts));
    }
}
