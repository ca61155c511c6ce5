package jarward.model.net;

/** Makes addresses from text that is known to be well formed. */
public final class Addresses {
    private Addresses() {}

    public static Object uri(Object text) {
        return new UriMockup(text);
    }

    public static Object url(Object text) {
        return new UrlMockup(text);
    }

    /** What is left of an address to precede a new path: nothing, unless it has a host. */
    public static String withoutPath(String address) {
        return address.startsWith("http") || address.startsWith("//") ? address : "";
    }
}
