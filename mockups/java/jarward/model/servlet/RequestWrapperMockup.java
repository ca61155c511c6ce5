package jarward.model.servlet;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** Asks the wrapped request for its input, since that may be another wrapper of the application. */
@Mockup(
        value = {
            "{javax,jakarta}.servlet.ServletRequestWrapper",
            "{javax,jakarta}.servlet.http.HttpServletRequestWrapper"
        },
        rest = Rest.INERT)
public class RequestWrapperMockup extends RequestMockup {
    private RequestMockup request;

    public RequestWrapperMockup(Object request) {
        this.request = Flow.as(request);
    }

    public Object getRequest() {
        return request;
    }

    public void setRequest(Object request) {
        this.request = Flow.as(request);
    }

    public Object getParameter(String name) {
        return Flow.call(request, "getParameter", name);
    }

    public Object getParameterValues(String name) {
        return Flow.call(request, "getParameterValues", name);
    }

    public Object getHeader(String name) {
        return Flow.call(request, "getHeader", name);
    }

    public Object getHeaders(String name) {
        return Flow.call(request, "getHeaders", name);
    }

    public Object getPart(String name) {
        return Flow.call(request, "getPart", name);
    }

    public Object getParameterMap() {
        return Flow.call(request, "getParameterMap");
    }

    public Object getParameterNames() {
        return Flow.call(request, "getParameterNames");
    }

    public Object getHeaderNames() {
        return Flow.call(request, "getHeaderNames");
    }

    public Object getCookies() {
        return Flow.call(request, "getCookies");
    }

    public Object getQueryString() {
        return Flow.call(request, "getQueryString");
    }

    public Object getRequestURI() {
        return Flow.call(request, "getRequestURI");
    }

    public Object getRequestURL() {
        return Flow.call(request, "getRequestURL");
    }

    public Object getPathInfo() {
        return Flow.call(request, "getPathInfo");
    }

    public Object getServletPath() {
        return Flow.call(request, "getServletPath");
    }

    public Object getInputStream() {
        return Flow.call(request, "getInputStream");
    }

    public Object getReader() {
        return Flow.call(request, "getReader");
    }

    public Object getParts() {
        return Flow.call(request, "getParts");
    }
}
