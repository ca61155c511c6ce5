package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.util.Entries;

/**
 * Every setter is spelt out, so that none of them makes a new cookie escape before it is secured.
 */
@Mockup(value = "{javax,jakarta}.servlet.http.Cookie", rest = Rest.INERT)
public class CookieMockup {
    private final String name;
    private String value;

    /** Any of the path, the domain, the comment and the other attributes. */
    private String attribute = Text.unknown();

    String state = "";

    public CookieMockup(String name, String value) {
        this.name = name;
        this.value = value;
    }

    public String getName() {
        return name;
    }

    public String getValue() {
        return value;
    }

    public void setValue(String value) {
        this.value = value;
    }

    @Named({"getPath", "getDomain", "getComment"})
    public String getPath() {
        return attribute;
    }

    public String getAttribute(String name) {
        return attribute;
    }

    public Object getAttributes() {
        return Entries.map(attribute, attribute);
    }

    @Named({"setPath", "setDomain", "setComment"})
    public void setPath(String text) {
        attribute = Flow.either(attribute, text);
    }

    public void setAttribute(String name, String text) {
        setPath(Flow.either(name, text));
    }

    public void setSecure(boolean secure) {
        state = state + (secure ? Events.cookieSecure() : Events.cookieInsecure());
    }

    public void setHttpOnly(boolean hidden) {}

    @Named({"setMaxAge", "setVersion"})
    public void setMaxAge(int seconds) {}
}
