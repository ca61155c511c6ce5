package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;

/** Spring's cookie and its builder. It is built only to be sent, so it counts as sent once it is built. */
@Mockup(value = "org.springframework.http.ResponseCookie{,$ResponseCookieBuilder}", rest = Rest.PURE)
public class ResponseCookieMockup {
    private String text = Text.unknown();
    private String state = "";

    public static Object from(String name) {
        return new ResponseCookieMockup().set(name);
    }

    public static Object from(String name, String value) {
        return new ResponseCookieMockup().set(Flow.either(name, value));
    }

    @Named({"value", "path", "domain", "sameSite", "maxAge"})
    public Object set(Object part) {
        text = Flow.either(text, Text.contents(part));
        return this;
    }

    public Object maxAge(long seconds) {
        return this;
    }

    @Named({"httpOnly", "partitioned"})
    public Object httpOnly(boolean on) {
        return this;
    }

    public Object secure(boolean on) {
        state = state + (on ? Events.cookieSecure() : Events.cookieInsecure());
        return this;
    }

    public Object build() {
        Events.cookieSent(state);
        return this;
    }

    public String toString() {
        return Text.rearranged(text);
    }
}
