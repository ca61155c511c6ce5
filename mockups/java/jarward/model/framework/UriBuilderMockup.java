package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.net.Addresses;

/** The URI builders of Spring and JAX-RS. They keep the order that tells whether the host is settled. */
@Mockup(
        value = {
            "org.springframework.web.util.UriComponents{,Builder}",
            "org.springframework.web.servlet.support.ServletUriComponentsBuilder",
            "{javax,jakarta}.ws.rs.core.UriBuilder"
        },
        rest = Rest.ABSORBING)
public class UriBuilderMockup {
    private String scheme = "";
    private String text;

    UriBuilderMockup(String text) {
        this.text = text;
    }

    public static Object newInstance() {
        return new UriBuilderMockup("");
    }

    @Named({"fromPath", "fromUri", "fromUriString", "fromHttpUrl"})
    public static Object from(Object start) {
        return new UriBuilderMockup(Text.contents(start));
    }

    @Named({"fromCurrentContextPath", "fromCurrentServletMapping"})
    public static Object fromCurrentContextPath() {
        return new UriBuilderMockup(Text.unknown());
    }

    @Named({"fromContextPath", "fromServletMapping"})
    public static Object fromContextPath(Object request) {
        return fromCurrentContextPath();
    }

    @Named({"fromCurrentRequest", "fromCurrentRequestUri"})
    public static Object fromCurrentRequest() {
        return new UriBuilderMockup(Text.unknown() + "/" + Events.input());
    }

    @Named({"fromRequest", "fromRequestUri", "fromHttpRequest"})
    public static Object fromRequest(Object request) {
        return fromCurrentRequest();
    }

    public Object scheme(String name) {
        scheme = name + ":";
        return this;
    }

    public Object host(String name) {
        text = "//" + name + "/" + text;
        return this;
    }

    public Object port(int number) {
        return this;
    }

    /** A path cannot run into the host before it. */
    @Named({"path", "pathSegment", "segment"})
    public Object path(Object path) {
        text = text + "/" + Text.contents(path);
        return this;
    }

    public Object replacePath(String path) {
        text = Addresses.withoutPath(text);
        return path(path);
    }

    @Named({"query", "queryParams", "replaceQuery", "replaceQueryParams", "fragment"})
    public Object query(Object query) {
        text = text + "?" + Text.contents(query);
        return this;
    }

    @Named({"queryParam", "queryParamIfPresent", "replaceQueryParam"})
    public Object queryParam(String name, Object values) {
        return query(name + "=" + Text.contents(values));
    }

    @Named({"build", "encode"})
    public Object build() {
        return this;
    }

    public Object build(boolean isEncoded) {
        return this;
    }

    public Object encode(Object charset) {
        return this;
    }

    @Named({"buildAndExpand", "expand"})
    public Object expand(Object variables) {
        return new UriBuilderMockup(build(variables));
    }

    /** Each variable of the template begins with a brace. */
    public String build(Object variables) {
        return Text.replace(toUriString(), "{", Text.contents(variables));
    }

    @Named({"toUriString", "toUri", "toString"})
    public String toUriString() {
        return scheme + text;
    }
}
