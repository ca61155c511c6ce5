package jarward.model.net;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.io.InputMockup;

import java.net.MalformedURLException;
import java.net.URL;

/** What is fetched from a URL is not its text. */
@Mockup(value = "java.net.URL", text = true, rest = Rest.PURE)
public class UrlMockup {
    UrlMockup(Object text) {
        Text.become(this, text);
    }

    public UrlMockup(String text) throws MalformedURLException {
        if (Flow.maybe()) {
            throw new MalformedURLException(text);
        }
        Text.become(this, text);
    }

    /** An absolute reference replaces the base. */
    public UrlMockup(URL base, String reference) throws MalformedURLException {
        this(Flow.maybe() ? reference : Text.of(base) + reference);
    }

    public UrlMockup(URL base, String reference, Object handler) throws MalformedURLException {
        this(base, reference);
    }

    public UrlMockup(String protocol, String host, String file) throws MalformedURLException {
        this(protocol + "://" + host + file);
    }

    public UrlMockup(String protocol, String host, int port, String file)
            throws MalformedURLException {
        this(protocol, host, file);
    }

    public UrlMockup(String protocol, String host, int port, String file, Object handler)
            throws MalformedURLException {
        this(protocol, host, file);
    }

    @Named({"toString", "toExternalForm"})
    public String text() {
        return Flow.as(this);
    }

    public Object toURI() {
        return Addresses.uri(this);
    }

    @Named({"getPath", "getFile"})
    public String getPath() {
        return Text.piece(this);
    }

    public String getHost() {
        return Text.leading(this, Events.beforeHost(Flow.as(this)), "/");
    }

    @Named({"getPort", "getDefaultPort"})
    public int getPort() {
        return Flow.number();
    }

    public Object openConnection() {
        return new ConnectionMockup(Flow.as(this));
    }

    public Object openConnection(Object proxy) {
        return openConnection();
    }

    public Object openStream() {
        return new InputMockup();
    }

    public Object getContent() {
        return Flow.unknown("java.lang.Object", null);
    }
}
