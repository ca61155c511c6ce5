package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** A failed check throws, so a guard in its condition holds afterwards. */
@Mockup(
        value = {
            "com.google.common.base.{Preconditions,Verify}",
            "org.apache.commons.{lang,lang3}.Validate",
            "org.springframework.util.Assert"
        },
        rest = Rest.PURE)
public class PreconditionsMockup {
    @Named({"checkArgument", "isTrue"})
    public static void check(boolean condition) {
        check(condition, "");
    }

    @Named({"checkArgument", "isTrue"})
    public static void check(boolean condition, Object message) {
        if (!condition) {
            throw new IllegalArgumentException(Text.of(message));
        }
    }

    @Named({"checkArgument", "isTrue"})
    public static void check(boolean condition, Object format, Object values) {
        if (!condition) {
            throw new IllegalArgumentException(Text.of(format) + Text.rearranged(values));
        }
    }

    @Named({"checkNotNull", "verifyNotNull", "notNull", "notEmpty", "notBlank"})
    public static Object checkNotNull(Object value) {
        return value;
    }

    @Named({"checkNotNull", "notNull"})
    public static Object checkNotNull(Object value, Object message) {
        return value;
    }

    @Named({"checkNotNull", "verifyNotNull", "notNull", "notEmpty", "notBlank"})
    public static Object checkNotNull(Object value, Object format, Object values) {
        return value;
    }
}
