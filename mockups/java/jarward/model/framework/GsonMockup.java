package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.io.Streams;
import java.lang.reflect.Type;

/** Unless it is told not to, Gson escapes markup. It is its own builder. */
@Mockup(value = "com.google.gson.{Gson,GsonBuilder,JsonParser}", rest = Rest.INERT)
public class GsonMockup {
    /** What {@code <} is written as. */
    private String lessThan = "\\u003c";

    @Named({"parseString", "parseReader"})
    public static Object parseString(Object json) {
        return Json.parsed(json);
    }

    public Object parse(Object json) {
        return Json.parsed(json);
    }

    public Object disableHtmlEscaping() {
        lessThan = "<";
        return this;
    }

    @Named({
        "create",
        "newBuilder",
        "serializeNulls",
        "setPrettyPrinting",
        "setLenient",
        "enableComplexMapKeySerialization",
        "excludeFieldsWithoutExposeAnnotation",
        "serializeSpecialFloatingPointValues"
    })
    public Object create() {
        return this;
    }

    @Named({
        "setDateFormat",
        "setFieldNamingPolicy",
        "setLongSerializationPolicy",
        "setExclusionStrategies",
        "excludeFieldsWithModifiers",
        "registerTypeAdapterFactory"
    })
    public Object setDateFormat(Object setting) {
        return this;
    }

    /** An adapter writes through Gson's own writer, which escapes for it. */
    @Named({"registerTypeAdapter", "registerTypeHierarchyAdapter"})
    public Object registerTypeAdapter(Object type, Object adapter) {
        return this;
    }

    public Object fromJson(Object json, Object type) {
        return Json.parsed(json);
    }

    public Object toJsonTree(Object value) {
        return Json.converted(value);
    }

    public Object toJsonTree(Object value, Object type) {
        return Json.converted(value);
    }

    public String toJson(Object value) {
        return Text.replace(Json.printed(value), "<", lessThan);
    }

    public String toJson(Object value, Type type) {
        return toJson(value);
    }

    public void toJson(Object value, Appendable output) {
        Streams.send(output, toJson(value));
    }

    public void toJson(Object value, Type type, Object output) {
        Streams.send(output, toJson(value));
    }
}
