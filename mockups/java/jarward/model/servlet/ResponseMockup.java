package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;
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

    /** The headers of all responses. Their names ignore case, so they are not kept apart. */
    private static String header = Text.unknown();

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

    @Named({"setHeader", "addHeader"})
    public void setHeader(String name, String value) {
        header = value;
    }

    public String getHeader(String name) {
        return header;
    }

    public Object getHeaders(String name) {
        return Elements.collection(header);
    }
}
