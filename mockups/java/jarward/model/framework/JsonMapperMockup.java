package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.Units;
import jarward.model.io.Streams;

import java.io.File;

/** Jackson's mappers. They escape for JSON only, and undo that when they read. */
@Mockup(
        value = {
            "com.fasterxml.jackson.databind.{ObjectMapper,ObjectReader,ObjectWriter,json.JsonMapper}",
            "tools.jackson.databind.{ObjectMapper,ObjectReader,ObjectWriter,json.JsonMapper}",
            "com.fasterxml.jackson.dataformat.{xml.XmlMapper,yaml.YAMLMapper}"
        },
        rest = Rest.PURE)
public class JsonMapperMockup {
    @Named({"readValue", "readTree"})
    public Object readValue(Object json) {
        return Json.parsed(json);
    }

    /** What a file holds is no input, even if its name is. */
    @Named({"readValue", "readTree"})
    public Object readValue(File file) {
        return Flow.unknown("java.lang.Object", null);
    }

    @Named({"readValue", "treeToValue"})
    public Object readValue(Object json, Object type) {
        return Json.parsed(json);
    }

    public Object readValue(File file, Object type) {
        return readValue(file);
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
        return Json.converted(value);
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
}
