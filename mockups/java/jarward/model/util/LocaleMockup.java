package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

/** The constructors accept any text. */
@Mockup(value = "java.util.Locale", text = true, rest = Rest.PURE)
public class LocaleMockup {
    public LocaleMockup(String language) {
        Text.become(this, Text.alike(language));
    }

    public LocaleMockup(String language, String country) {
        this(language + "_" + country);
    }

    public LocaleMockup(String language, String country, String variant) {
        this(language + "_" + country + "_" + variant);
    }

    /** Keeps only well-formed parts, which are letters and digits. */
    public static Object forLanguageTag(String tag) {
        return new LocaleMockup(Text.unknown());
    }

    public String toString() {
        return Flow.as(this);
    }
}
