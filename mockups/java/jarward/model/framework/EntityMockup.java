package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;

/** A response with its body and content type. It is its own builder. */
public class EntityMockup {
    Object body;

    /** Null until it is set. */
    String type;

    public EntityMockup() {
        body = null;
        type = null;
    }

    @Named({"body", "entity"})
    public Object body(Object value) {
        body = value;
        return this;
    }

    @Named({"contentType", "type"})
    public Object contentType(Object mediaType) {
        type = Flow.as(mediaType);
        return this;
    }

    public Object header(String name, Object values) {
        if (name.equalsIgnoreCase("content-type")) {
            type = Text.contents(values);
        } else {
            Slots.mix(this, values);
        }
        return this;
    }

    @Named({
        "allow",
        "cacheControl",
        "contentLocation",
        "eTag",
        "encoding",
        "expires",
        "language",
        "lastModified",
        "location",
        "tag",
        "varyBy"
    })
    public Object otherHeader(Object value) {
        Slots.mix(this, value);
        return this;
    }

    @Named({"contentLength", "lastModified"})
    public Object contentLength(long number) {
        return this;
    }

    public Object build() {
        return this;
    }

    public Object getBody() {
        return body;
    }
}
