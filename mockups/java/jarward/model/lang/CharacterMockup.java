package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Units;

@Mockup(value = "java.lang.Character", text = true, rest = Rest.PURE)
public class CharacterMockup {
    private static final String LETTER = "\\p{L}";
    private static final String DIGIT = "\\p{Nd}";
    private static final String LETTER_OR_DIGIT = "[\\p{L}\\p{Nd}]";
    private static final String SPACE = "[\\p{Z}\\t-\\r\\x1c-\\x1f]";
    private static final String IDENTIFIER =
            "[\\w\\p{L}\\p{N}\\p{M}\\p{Sc}\\p{Pc}\\p{Cf}\\x00-\\x08\\x0e-\\x1b\\x7f-\\x9f]";

    public CharacterMockup(char unit) {
        Text.become(this, Text.ofUnit(unit));
    }

    public static Object valueOf(char unit) {
        return new CharacterMockup(unit);
    }

    public String toString() {
        return Flow.as(this);
    }

    public int charValue() {
        return Text.unit(this);
    }

    public static String toString(char unit) {
        return Text.ofUnit(unit);
    }

    public static String toString(int unit) {
        return Text.ofUnit(unit);
    }

    public static char[] toChars(int unit) {
        return Units.chars(Text.ofUnit(unit));
    }

    public static int toChars(int unit, char[] destination, int offset) {
        return Units.copy(Text.ofUnit(unit), destination);
    }

    @Named({"toLowerCase", "toUpperCase", "toTitleCase"})
    public static int toLowerCase(char unit) {
        return Text.unit(Text.alike(Text.ofUnit(unit)));
    }

    @Named({"toLowerCase", "toUpperCase", "toTitleCase"})
    public static int toLowerCase(int unit) {
        return Text.unit(Text.alike(Text.ofUnit(unit)));
    }

    public static int forDigit(int digit, int radix) {
        return Flow.number();
    }

    @Named({"isLetter", "isLowerCase", "isUpperCase", "isAlphabetic"})
    public static boolean isLetter(int unit) {
        return Guards.unitMatches(unit, LETTER);
    }

    @Named({"isLetter", "isLowerCase", "isUpperCase"})
    public static boolean isLetter(char unit) {
        return Guards.unitMatches(unit, LETTER);
    }

    public static boolean isDigit(int unit) {
        return Guards.unitMatches(unit, DIGIT);
    }

    public static boolean isDigit(char unit) {
        return Guards.unitMatches(unit, DIGIT);
    }

    public static boolean isLetterOrDigit(int unit) {
        return Guards.unitMatches(unit, LETTER_OR_DIGIT);
    }

    public static boolean isLetterOrDigit(char unit) {
        return Guards.unitMatches(unit, LETTER_OR_DIGIT);
    }

    @Named({"isWhitespace", "isSpaceChar"})
    public static boolean isWhitespace(int unit) {
        return Guards.unitMatches(unit, SPACE);
    }

    @Named({"isWhitespace", "isSpaceChar"})
    public static boolean isWhitespace(char unit) {
        return Guards.unitMatches(unit, SPACE);
    }

    @Named({"isJavaIdentifierStart", "isJavaIdentifierPart"})
    public static boolean isIdentifier(int unit) {
        return Guards.unitMatches(unit, IDENTIFIER);
    }

    @Named({"isJavaIdentifierStart", "isJavaIdentifierPart"})
    public static boolean isIdentifier(char unit) {
        return Guards.unitMatches(unit, IDENTIFIER);
    }
}
