package jarward.model.kotlin;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.lang.NumeralMockup;

/** A {@code $default} method takes two more parameters: which ones were left out, and a marker. */
@Mockup(
        value = {"kotlin.text.{StringsKt,CharsKt}"},
        rest = Rest.PURE)
public class StringsMockup {
    public static boolean equals(String first, String second, boolean anyCase) {
        return Guards.same(first, second);
    }

    public static boolean equals$default(
            String first, String second, boolean anyCase, int omitted, Object marker) {
        return Guards.same(first, second);
    }

    public static boolean contains(Object text, CharSequence part, boolean anyCase) {
        return Guards.contains(text, part);
    }

    public static boolean contains$default(
            Object text, CharSequence part, boolean anyCase, int omitted, Object marker) {
        return Guards.contains(text, part);
    }

    public static boolean contains$default(
            Object text, char unit, boolean anyCase, int omitted, Object marker) {
        return Guards.contains(text, Text.ofUnit(unit));
    }

    public static boolean startsWith(String text, String prefix, boolean anyCase) {
        return Guards.startsWith(text, prefix);
    }

    public static boolean startsWith$default(
            Object text, Object prefix, boolean anyCase, int omitted, Object marker) {
        return Guards.startsWith(text, prefix);
    }

    public static String replace(String text, String target, String replacement, boolean anyCase) {
        return Text.replace(text, target, replacement);
    }

    public static String replace$default(
            String text,
            String target,
            String replacement,
            boolean anyCase,
            int omitted,
            Object marker) {
        return Text.replace(text, target, replacement);
    }

    public static String replace$default(
            String text,
            char target,
            char replacement,
            boolean anyCase,
            int omitted,
            Object marker) {
        return Text.replace(text, Text.ofUnit(target), Text.ofUnit(replacement));
    }

    @Named({"trim", "trimStart", "trimEnd", "trimIndent"})
    public static String trim(Object text) {
        return Text.alike(Text.of(text));
    }

    public static String trimMargin$default(
            String text, String margin, int omitted, Object marker) {
        return Text.alike(text);
    }

    @Named({
        "toIntOrNull",
        "toLongOrNull",
        "toShortOrNull",
        "toFloatOrNull",
        "toDoubleOrNull",
        "toBigDecimalOrNull",
        "toBigIntegerOrNull",
        "toBooleanStrictOrNull"
    })
    public static Object toIntOrNull(String text) {
        return Flow.either(new NumeralMockup(0), null);
    }

    public static Object append(StringBuilder builder, Object parts) {
        return builder.append(Elements.joined("", Slots.any(parts)));
    }

    public static Object clear(StringBuilder builder) {
        builder.setLength(0);
        return builder;
    }
}
