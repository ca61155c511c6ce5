package jarward.model.framework;

import jarward.mockup.Fallback;
import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.model.io.Streams;
import java.io.Flushable;

/** The streaming writers of Jackson and Gson. They escape for JSON only. */
@Mockup({"{com.fasterxml,tools}.jackson.core.JsonGenerator", "com.google.gson.stream.JsonWriter"})
public class JsonWriterMockup {
    private final Flushable out;

    public JsonWriterMockup(Object out) {
        this.out = Flow.as(out);
    }

    @Fallback
    public Object write(Object value) {
        Streams.send(out, Json.printed(value));
        return this;
    }
}
