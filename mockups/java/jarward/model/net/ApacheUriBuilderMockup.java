package jarward.model.net;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** It keeps the order that tells whether the host is settled. */
@Mockup(value = "org.apache.{http.client.utils,hc.core5.net}.URIBuilder", rest = Rest.ABSORBING)
public class ApacheUriBuilderMockup {
    private String scheme = "";
    private String text = "";

    public ApacheUriBuilderMockup() {}

    public ApacheUriBuilderMockup(Object start) {
        text = Text.contents(start);
    }

    public Object setScheme(String name) {
        scheme = name + ":";
        return this;
    }

    @Named({"setHost", "setHttpHost", "setAuthority", "setSchemeSpecificPart"})
    public Object setHost(Object host) {
        text = "//" + Text.contents(host) + "/" + text;
        return this;
    }

    public Object setPort(int number) {
        return this;
    }

    @Named({"setPath", "setPathSegments"})
    public Object setPath(Object path) {
        text = Addresses.withoutPath(text);
        return appendPath(path);
    }

    @Named({"appendPath", "appendPathSegments"})
    public Object appendPath(Object path) {
        text = text + "/" + Text.contents(path);
        return this;
    }

    @Named({"setParameter", "addParameter"})
    public Object setParameter(String name, String value) {
        text = text + "?" + name + "=" + value;
        return this;
    }

    @Named({"setCustomQuery", "setFragment", "setParameters", "addParameters"})
    public Object setQuery(Object query) {
        text = text + "?" + Text.contents(query);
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
