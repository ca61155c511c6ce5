package jarward.model.net;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** The builders of Apache and OkHttp, which know no templates. */
@Mockup(
        value = {
            "org.apache.{http.client.utils,hc.core5.net}.URIBuilder",
            "{okhttp3,com.squareup.okhttp}.HttpUrl$Builder"
        },
        rest = Rest.ABSORBING)
public class UrlBuilderMockup {
    private String scheme = "";
    private String text = "";

    public UrlBuilderMockup() {}

    public UrlBuilderMockup(Object start) {
        text = Text.contents(start);
    }

    @Named({"setScheme", "scheme"})
    public Object setScheme(String name) {
        scheme = name + ":";
        return this;
    }

    @Named({"setHost", "setHttpHost", "setAuthority", "setSchemeSpecificPart", "host"})
    public Object setHost(Object host) {
        text = Addresses.withHost(text, host);
        return this;
    }

    @Named({"setPort", "port"})
    public Object setPort(int number) {
        return this;
    }

    @Named({"setPath", "setPathSegments", "encodedPath"})
    public Object setPath(Object path) {
        text = Addresses.withoutPath(text);
        return appendPath(path);
    }

    @Named({
        "appendPath",
        "appendPathSegments",
        "addPathSegment",
        "addPathSegments",
        "addEncodedPathSegment",
        "addEncodedPathSegments"
    })
    public Object appendPath(Object path) {
        text = Addresses.withPath(text, path);
        return this;
    }

    @Named({
        "setParameter",
        "addParameter",
        "addQueryParameter",
        "setQueryParameter",
        "addEncodedQueryParameter",
        "setEncodedQueryParameter"
    })
    public Object setParameter(String name, String value) {
        return setQuery(name + "=" + value);
    }

    @Named({"setCustomQuery", "setFragment", "setParameters", "addParameters", "query", "encodedQuery", "fragment"})
    public Object setQuery(Object query) {
        text = Addresses.withQuery(text, query);
        return this;
    }

    @Named({"getQueryParams", "getPath", "getPathSegments", "getFragment"})
    public Object getDecoded() {
        return Flow.unknown("java.lang.Object", Text.decoded(text));
    }

    @Named({"build", "toString"})
    public String build() {
        return scheme + text;
    }
}
