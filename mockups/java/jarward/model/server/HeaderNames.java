package jarward.model.server;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

/** The names of headers, as the constants of several servers give them. */
@Mockup(
        value = {
            "io.netty.{handler.codec.http.HttpHeaderNames,util.AsciiString}",
            "io.vertx.core.http.HttpHeaders",
            "io.undertow.util.{Headers,HttpString}",
            "org.eclipse.jetty.http.HttpHeader"
        },
        text = true,
        rest = Rest.PURE)
public class HeaderNames {
    public static final String CONTENT_TYPE = "content-type";
    public static final String LOCATION = "location";

    public HeaderNames(Object name) {
        Text.become(this, name);
    }
}
