package jarward.model.library;

import jarward.mockup.Guard;
import jarward.mockup.Guards;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** The objects that took over the tests of {@code StringUtils} in Commons Lang 3.18. */
@Mockup(value = "org.apache.commons.lang3.Strings", rest = Rest.PURE)
public class StringTestsMockup {
    @Guard
    public boolean equals(Object first, Object second) {
        return Guards.same(first, second);
    }

    @Guard
    public boolean contains(Object text, Object part) {
        return Guards.contains(text, part);
    }

    @Guard
    public boolean startsWith(Object text, Object prefix) {
        return Guards.startsWith(text, prefix);
    }
}
