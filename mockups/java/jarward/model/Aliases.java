package jarward.model;

import jarward.mockup.Flow;

/** Lets one object stand for its own copies and views. */
public final class Aliases {
    private Aliases() {}

    /**
     * The same object, escaped: a write to it forgets nothing, and a read also sees later writes.
     */
    public static <T> T shared(Object object) {
        return Flow.either(object, null);
    }
}
