package jarward.model.net;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

import java.net.URISyntaxException;

@Mockup(value = "java.net.URI", text = true, rest = Rest.PURE)
public class UriMockup {
    UriMockup(Object text) {
        Text.become(this, text);
    }

    public UriMockup(String text) throws URISyntaxException {
        if (!Addresses.isWellFormed(text)) {
            throw new URISyntaxException(text, "");
        }
        Text.become(this, text);
    }

    public UriMockup(String scheme, String part, String fragment) throws URISyntaxException {
        this(optional("", scheme, ":") + part + optional("#", fragment, ""));
    }

    public UriMockup(String scheme, String host, String path, String fragment)
            throws URISyntaxException {
        this(scheme, host, path, null, fragment);
    }

    public UriMockup(String scheme, String authority, String path, String query, String fragment)
            throws URISyntaxException {
        this(
                optional("", scheme, ":")
                        + optional("//", authority, "")
                        + optional("", path, "")
                        + optional("?", query, "")
                        + optional("#", fragment, ""));
    }

    public UriMockup(
            String scheme,
            String user,
            String host,
            int port,
            String path,
            String query,
            String fragment)
            throws URISyntaxException {
        this(scheme, host == null ? null : optional("", user, "@") + host, path, query, fragment);
    }

    public static Object create(String text) {
        if (!Addresses.isWellFormed(text)) {
            throw new IllegalArgumentException(text);
        }
        return Addresses.uri(text);
    }

    @Named({"toString", "toASCIIString"})
    public String text() {
        return Flow.as(this);
    }

    public Object normalize() {
        return Addresses.uri(Text.alike(this));
    }

    /** An absolute reference replaces the base. */
    public Object resolve(Object reference) {
        return Addresses.uri(
                Flow.maybe() ? Text.of(reference) : Flow.<String>as(this) + Text.of(reference));
    }

    public Object toURL() {
        return Addresses.url(Flow.<String>as(this));
    }

    @Named({
        "getPath",
        "getQuery",
        "getFragment",
        "getUserInfo",
        "getAuthority",
        "getSchemeSpecificPart"
    })
    public String getPath() {
        return Flow.either(Text.decoded(this), null);
    }

    public String getHost() {
        return Text.leading(this, "http://", "/");
    }

    public int getPort() {
        return Flow.number();
    }

    private static String optional(String before, String part, String after) {
        return part == null ? "" : before + part + after;
    }
}
