package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** A media type is its name. Spring's constants come first, and then those of JAX-RS. */
@Mockup(
        value = {"org.springframework.http.MediaType", "{javax,jakarta}.ws.rs.core.MediaType"},
        text = true,
        rest = Rest.PURE)
public class MediaTypeMockup {
    public static final String TEXT_HTML = "text/html";
    public static final String TEXT_PLAIN = "text/plain";
    public static final String TEXT_XML = "text/xml";
    public static final String TEXT_MARKDOWN = "text/markdown";
    public static final String TEXT_EVENT_STREAM = "text/event-stream";
    public static final String APPLICATION_JSON = "application/json";
    public static final String APPLICATION_JSON_UTF8 = "application/json";
    public static final String APPLICATION_PROBLEM_JSON = "application/problem+json";
    public static final String APPLICATION_NDJSON = "application/x-ndjson";
    public static final String APPLICATION_YAML = "application/yaml";
    public static final String APPLICATION_XML = "application/xml";
    public static final String APPLICATION_PDF = "application/pdf";
    public static final String APPLICATION_OCTET_STREAM = "application/octet-stream";
    public static final String APPLICATION_FORM_URLENCODED = "application/x-www-form-urlencoded";
    public static final String IMAGE_GIF = "image/gif";
    public static final String IMAGE_JPEG = "image/jpeg";
    public static final String IMAGE_PNG = "image/png";

    public static final String TEXT_HTML_TYPE = TEXT_HTML;
    public static final String TEXT_PLAIN_TYPE = TEXT_PLAIN;
    public static final String TEXT_XML_TYPE = TEXT_XML;
    public static final String APPLICATION_JSON_TYPE = APPLICATION_JSON;
    public static final String APPLICATION_XML_TYPE = APPLICATION_XML;
    public static final String APPLICATION_OCTET_STREAM_TYPE = APPLICATION_OCTET_STREAM;

    public MediaTypeMockup(String type, String subtype) {
        Text.become(this, type + "/" + subtype);
    }

    public MediaTypeMockup(String type, String subtype, Object parameters) {
        this(type, subtype);
    }

    public MediaTypeMockup(Object other, Object parameters) {
        Text.become(this, other);
    }

    @Named({"valueOf", "parseMediaType"})
    public static Object valueOf(String name) {
        return name;
    }

    public Object withCharset(String charset) {
        return this;
    }

    public String toString() {
        return Flow.as(this);
    }
}
