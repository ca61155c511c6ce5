package jarward.model.net;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.Aliases;

import java.net.URI;

/** A request and its builder. The contents are the address: headers and bodies choose no host. */
@Mockup(value = "java.net.http.{HttpRequest,HttpRequest$Builder}", rest = Rest.INERT)
public class HttpRequestMockup {
    private URI uri;

    public static Object newBuilder() {
        return new HttpRequestMockup();
    }

    public static Object newBuilder(URI uri) {
        return new HttpRequestMockup().uri(uri);
    }

    public Object uri(URI uri) {
        this.uri = uri;
        return this;
    }

    public Object uri() {
        return uri;
    }

    @Named({"build", "GET", "DELETE", "HEAD"})
    public Object build() {
        return this;
    }

    public Object copy() {
        return Aliases.shared(this);
    }

    @Named({"POST", "PUT", "headers", "timeout", "version"})
    public Object configure(Object setting) {
        return this;
    }

    @Named({"header", "setHeader", "method"})
    public Object header(String name, Object value) {
        return this;
    }

    public Object expectContinue(boolean expected) {
        return this;
    }
}
