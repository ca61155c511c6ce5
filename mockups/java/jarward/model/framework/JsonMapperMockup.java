package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Units;
import jarward.model.io.Streams;
import java.io.File;
import java.io.IOException;
import java.net.URL;

/** Jackson's mappers. They escape for JSON only, and undo that when they read. */
@Mockup(
        value = {
            "com.fasterxml.jackson.databind.{ObjectMapper,ObjectReader,ObjectWriter,json.JsonMapper}",
            "tools.jackson.databind.{ObjectMapper,ObjectReader,ObjectWriter,json.JsonMapper}",
            "com.fasterxml.jackson.dataformat.{xml.XmlMapper,yaml.YAMLMapper}"
        },
        rest = Rest.PURE)
public class JsonMapperMockup extends JsonFactoryMockup {
    @Named({"readValue", "readTree"})
    public Object readValue(Object json) throws IOException {
        refuse(json);
        return Json.parsed(json);
    }

    /** What a file holds is no input, even if its name is. */
    @Named({"readValue", "readTree"})
    public Object readValue(File file) {
        return Flow.unknown("java.lang.Object", null);
    }

    @Named({"readValue", "treeToValue"})
    public Object readValue(Object json, Object type) throws IOException {
        refuse(json);
        return Json.parsed(json, type);
    }

    public Object readValue(File file, Object type) {
        return readValue(file);
    }

    @Named({"readValue", "readTree"})
    public Object readValue(URL location) {
        return Flow.unknown("java.lang.Object", null);
    }

    public Object readValue(URL location, Object type) {
        return readValue(location);
    }

    public Object readerForUpdating(Object target) {
        return new UpdatingReaderMockup(target);
    }

    public Object updateValue(Object target, Object source) {
        return Json.merged(target, source);
    }

    public Object valueToTree(Object value) {
        return Json.converted(value);
    }

    public Object convertValue(Object value, Object type) {
        return Beans.made(type, value);
    }

    public String writeValueAsString(Object value) {
        return Json.printed(value);
    }

    public byte[] writeValueAsBytes(Object value) {
        return Units.bytes(Json.printed(value));
    }

    public void writeValue(Object output, Object value) {
        Streams.send(output, Json.printed(value));
    }

    public void writeValue(File file, Object value) {}

    private static void refuse(Object json) throws IOException {
        if (Flow.maybe()) {
            throw new JsonExceptionMockup(Text.decoded(json));
        }
    }
}
