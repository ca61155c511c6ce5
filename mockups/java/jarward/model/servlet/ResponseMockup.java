package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.io.OutputWrapperMockup;

@Mockup(
        value = {
            "{javax,jakarta}.servlet.ServletResponse",
            "{javax,jakarta}.servlet.http.HttpServletResponse"
        },
        rest = Rest.INERT)
public class ResponseMockup {
    static final Object STREAM = new PageMockup();
    private static final Object WRITER = new OutputWrapperMockup(STREAM);

    public Object getWriter() {
        return WRITER;
    }

    public Object getOutputStream() {
        return STREAM;
    }

    public void setContentType(String type) {
        Events.contentType(type);
    }

    public void addCookie(Object cookie) {
        Events.cookieSent(Flow.<CookieMockup>as(cookie).state);
    }

    @Named({"encodeURL", "encodeUrl", "encodeRedirectURL", "encodeRedirectUrl"})
    public String encodeURL(String url) {
        return Text.alike(url);
    }

    /** It forgets the content type too. */
    public void reset() {
        Events.contentType(Text.unknown());
    }
}
