package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;
import java.util.Date;

/** A cookie of JAX-RS, and its builder. */
@Mockup(
        value = {
            "{javax,jakarta}.ws.rs.core.NewCookie",
            "jakarta.ws.rs.core.NewCookie${Builder,AbstractNewCookieBuilder}"
        },
        rest = Rest.PURE)
public class NewCookieMockup {
    /** Any of the name, the value and the attributes. */
    private String text;

    String state = "";

    /** From the name, or from the cookie of a request. */
    public NewCookieMockup(Object start) {
        text = Text.contents(start);
    }

    public NewCookieMockup(String name, String value) {
        text = Flow.either(name, value);
    }

    public NewCookieMockup(Object cookie, String comment, int age, boolean secure) {
        this(cookie);
        set(comment);
        secure(secure);
    }

    public NewCookieMockup(Object cookie, String comment, int age, Date expiry, boolean secure, boolean hidden) {
        this(cookie, comment, age, secure);
    }

    public NewCookieMockup(
            Object cookie, String comment, int age, Date expiry, boolean secure, boolean hidden, Object sameSite) {
        this(cookie, comment, age, secure);
    }

    public NewCookieMockup(
            String name, String value, String path, String domain, String comment, int age, boolean secure) {
        this(Flow.either(Flow.either(name, value), Flow.either(path, domain)), comment, age, secure);
    }

    public NewCookieMockup(
            String name, String value, String path, String domain, String comment, int age, boolean secure,
            boolean hidden) {
        this(name, value, path, domain, comment, age, secure);
    }

    public NewCookieMockup(
            String name, String value, String path, String domain, int version, String comment, int age,
            boolean secure) {
        this(name, value, path, domain, comment, age, secure);
    }

    public NewCookieMockup(
            String name, String value, String path, String domain, int version, String comment, int age,
            Date expiry, boolean secure, boolean hidden) {
        this(name, value, path, domain, comment, age, secure);
    }

    public NewCookieMockup(
            String name, String value, String path, String domain, int version, String comment, int age,
            Date expiry, boolean secure, boolean hidden, Object sameSite) {
        this(name, value, path, domain, comment, age, secure);
    }

    @Named({"value", "path", "domain", "comment", "expiry", "sameSite"})
    public Object set(Object part) {
        text = Flow.either(text, Text.contents(part));
        return this;
    }

    @Named({"version", "maxAge"})
    public Object maxAge(int number) {
        return this;
    }

    public Object httpOnly(boolean on) {
        return this;
    }

    public Object secure(boolean on) {
        state = state + (on ? Events.cookieSecure() : Events.cookieInsecure());
        return this;
    }

    public Object build() {
        return this;
    }
}
