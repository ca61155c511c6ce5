package jarward.model.net;

import jarward.mockup.Flow;
import jarward.mockup.Guards;
import jarward.mockup.Text;

/** Makes addresses from text that is known to be well formed. */
public final class Addresses {
    private Addresses() {}

    public static Object uri(Object text) {
        return new UriMockup(text);
    }

    public static Object url(Object text) {
        return new UrlMockup(text);
    }

    /** A {@code java.net.URI} has none of these characters, except in escapes. */
    public static boolean isWellFormed(String text) {
        return Guards.matches(text, "[^<>\"\\\\`\\x00- ]*") && Flow.maybe();
    }

    /** A host that is not encoded can end the authority or begin another. */
    public static String withHost(String address, Object host) {
        return "//" + Text.contents(host) + "/" + address;
    }

    /** A path cannot run into the host before it. */
    public static String withPath(String address, Object path) {
        return address + "/" + Text.contents(path);
    }

    public static String withQuery(String address, Object query) {
        return address + "?" + Text.contents(query);
    }

    /** What is left of an address to precede a new path: nothing, unless it has a host. */
    public static String withoutPath(String address) {
        return address.startsWith("http") || address.startsWith("//") ? address : "";
    }
}
