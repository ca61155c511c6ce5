package jarward.model.net;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

import java.net.URL;

/** Its contents are its URL and nothing else. */
@Mockup(
        value = {
            "java.net.{URLConnection,HttpURLConnection,JarURLConnection}",
            "javax.net.ssl.HttpsURLConnection"
        },
        rest = Rest.INERT)
public class ConnectionMockup {
    private final URL url;

    public ConnectionMockup(URL url) {
        this.url = url;
    }

    @Named({"getURL", "getJarFileURL"})
    public Object getURL() {
        return url;
    }
}
