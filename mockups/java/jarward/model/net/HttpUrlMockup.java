package jarward.model.net;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** OkHttp's address, which it reads as a browser does. */
@Mockup(value = "{okhttp3,com.squareup.okhttp}.HttpUrl", text = true, rest = Rest.PURE)
public class HttpUrlMockup {
    private HttpUrlMockup(Object text) {
        Text.become(this, text);
    }

    @Named({"get", "parse"})
    public static Object get(Object text) {
        return new HttpUrlMockup(text);
    }

    @Named({"toString", "url", "uri"})
    public String text() {
        return Flow.as(this);
    }

    public String host() {
        return Text.leading(this, "http://", "/");
    }

    public Object newBuilder() {
        return new UrlBuilderMockup(this);
    }

    public Object resolve(String reference) {
        return new HttpUrlMockup(Flow.maybe() ? reference : Flow.<String>as(this) + reference);
    }

    @Named({"query", "fragment", "username", "password"})
    public String query() {
        return Text.decoded(this);
    }

    public String queryParameter(String name) {
        return query();
    }

    @Named({"pathSegments", "queryParameterNames"})
    public Object pathSegments() {
        return Flow.unknown("java.lang.Object", query());
    }
}
