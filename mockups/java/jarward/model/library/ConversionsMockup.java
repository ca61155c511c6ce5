package jarward.model.library;

import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** Lenient parsers, digests and random text: no result holds input. */
@Mockup(
        value = {
            "org.apache.commons.{lang,lang3}.math.NumberUtils",
            "org.apache.commons.{lang,lang3}.BooleanUtils",
            "org.apache.commons.{lang,lang3}.RandomStringUtils",
            "org.apache.commons.codec.digest.DigestUtils",
            "com.google.common.hash.{Hashing,HashFunction,Hasher,HashCode}"
        },
        rest = Rest.INERT)
public class ConversionsMockup {
    public static boolean isDigits(String text) {
        return Guards.matches(text, "\\p{Nd}+");
    }
}
