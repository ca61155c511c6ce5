package jarward.model.server;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

/** The content types of several servers. Each is its name. */
@Mockup(
        value = {
            "com.linecorp.armeria.common.MediaType",
            "io.micronaut.http.MediaType",
            "io.javalin.http.ContentType",
            "io.ktor.http.ContentType"
        },
        text = true,
        rest = Rest.PURE)
public class MediaTypes {
    public static final String PLAIN_TEXT = "text/plain";
    public static final String PLAIN_TEXT_UTF_8 = PLAIN_TEXT;
    public static final String TEXT_PLAIN = PLAIN_TEXT;
    public static final String TEXT_PLAIN_TYPE = PLAIN_TEXT;
    public static final String JSON = "application/json";
    public static final String JSON_UTF_8 = JSON;
    public static final String APPLICATION_JSON = JSON;
    public static final String APPLICATION_JSON_TYPE = JSON;
    public static final String OCTET_STREAM = "application/octet-stream";

    @Named({"parse", "of"})
    public static Object parse(String name) {
        return name;
    }
}
