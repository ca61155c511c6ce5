package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/**
 * Forwards and filter chains end here: their targets are entry points, and attributes are shared.
 */
@Mockup(
        value = {
            "{javax,jakarta}.servlet.ServletConfig",
            "{javax,jakarta}.servlet.FilterConfig",
            "{javax,jakarta}.servlet.Filter",
            "{javax,jakarta}.servlet.GenericFilter",
            "{javax,jakarta}.servlet.FilterChain",
            "{javax,jakarta}.servlet.RequestDispatcher",
            "{javax,jakarta}.servlet.ServletContextEvent",
            "{javax,jakarta}.servlet.ServletRequestEvent",
            "{javax,jakarta}.servlet.AsyncEvent",
            "{javax,jakarta}.servlet.SessionCookieConfig",
            "{javax,jakarta}.servlet.ServletRegistration",
            "{javax,jakarta}.servlet.ServletRegistration$Dynamic",
            "{javax,jakarta}.servlet.FilterRegistration",
            "{javax,jakarta}.servlet.FilterRegistration$Dynamic",
            "{javax,jakarta}.servlet.Registration",
            "{javax,jakarta}.servlet.Registration$Dynamic",
            "{javax,jakarta}.servlet.http.HttpFilter",
            "{javax,jakarta}.servlet.http.HttpSessionEvent",
            "{javax,jakarta}.servlet.jsp.JspApplicationContext",
            "{javax,jakarta}.servlet.jsp.tagext.TagSupport",
            "{javax,jakarta}.servlet.jsp.tagext.BodyTagSupport",
            "{javax,jakarta}.servlet.jsp.tagext.SimpleTagSupport",
            "{javax,jakarta}.servlet.jsp.tagext.JspFragment",
            "org.apache.jasper.runtime.{InstanceManagerFactory,ProtectedFunctionMapper}"
        },
        rest = Rest.INERT)
public class ContainerMockup {}
