package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.net.Addresses;
import jarward.model.net.UriMockup;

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

    /** Any of the values for the variables of the template; null until there is one. */
    private String values = null;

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
        return new UriBuilderMockup(Events.origin());
    }

    @Named({"fromContextPath", "fromServletMapping"})
    public static Object fromContextPath(Object request) {
        return fromCurrentContextPath();
    }

    @Named({"fromCurrentRequest", "fromCurrentRequestUri"})
    public static Object fromCurrentRequest() {
        return new UriBuilderMockup(Events.origin() + "/" + Events.input());
    }

    @Named({"fromRequest", "fromRequestUri", "fromHttpRequest"})
    public static Object fromRequest(Object request) {
        return fromCurrentRequest();
    }

    public Object scheme(String name) {
        scheme = name + ":";
        return this;
    }

    /** Spring does not encode these by itself. */
    @Named({"host", "userInfo", "port"})
    public Object host(String name) {
        text = Addresses.withHost(text, name);
        return this;
    }

    /** Takes over the parts that the other address has. */
    @Named({"uri", "uriComponents", "schemeSpecificPart"})
    public Object uri(Object address) {
        String other = Text.contents(address);
        text = Flow.either(other + "/" + text, text + "/" + other);
        return this;
    }

    @Named({"clone", "cloneBuilder"})
    public Object cloneBuilder() {
        UriBuilderMockup copy = new UriBuilderMockup(text);
        copy.scheme = scheme;
        copy.values = values;
        return copy;
    }

    public Object port(int number) {
        return this;
    }

    @Named({"path", "pathSegment", "segment"})
    public Object path(Object path) {
        text = Addresses.withPath(text, path);
        return this;
    }

    /** The path of a resource's method. */
    public Object path(Class<?> resource, String method) {
        return path(Text.unknown());
    }

    public Object replacePath(String path) {
        text = Addresses.withoutPath(text);
        return path(path);
    }

    @Named({"query", "queryParams", "replaceQuery", "replaceQueryParams", "replaceMatrix", "fragment"})
    public Object query(Object query) {
        text = Addresses.withQuery(text, query);
        return this;
    }

    @Named({"queryParam", "queryParamIfPresent", "replaceQueryParam", "matrixParam", "replaceMatrixParam"})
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

    @Named({"uriVariables", "resolveTemplates", "resolveTemplatesFromEncoded"})
    public Object resolveTemplates(Object variables) {
        values = values == null ? Text.contents(variables) : Flow.either(values, Text.contents(variables));
        return this;
    }

    @Named({"resolveTemplate", "resolveTemplateFromEncoded"})
    public Object resolveTemplate(String name, Object value) {
        return resolveTemplates(value);
    }

    public Object resolveTemplate(String name, Object value, boolean encodesSlash) {
        return resolveTemplates(value);
    }

    @Named({"buildAndExpand", "expand"})
    public Object expand(Object variables) {
        return new UriBuilderMockup(expanded(variables));
    }

    @Named({"build", "buildFromEncoded", "buildFromMap", "buildFromEncodedMap"})
    public Object build(Object variables) {
        return UriMockup.create(expanded(variables));
    }

    private String expanded(Object variables) {
        return Events.expanded(scheme + text, Flow.either(values == null ? "" : values, Text.contents(variables)));
    }

    @Named({"build", "buildFromMap"})
    public Object build(Object variables, boolean encodesSlash) {
        return build(variables);
    }

    @Named({"toUriString", "toUri", "toString"})
    public String toUriString() {
        return values == null ? scheme + text : Events.expanded(scheme + text, values);
    }
}
