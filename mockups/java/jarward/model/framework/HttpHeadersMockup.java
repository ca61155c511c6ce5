package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;

/** The usual setters are spelt out, so that new headers do not escape before they have a type. */
@Mockup(value = "org.springframework.http.HttpHeaders", rest = Rest.ABSORBING)
public class HttpHeadersMockup {
    /** Null until it is set. */
    String type;

    public HttpHeadersMockup() {
        type = null;
    }

    public void setContentType(Object mediaType) {
        type = Flow.as(mediaType);
    }

    @Named({"set", "add"})
    public void set(String name, String value) {
        if (name.equalsIgnoreCase("content-type")) {
            type = value;
        } else {
            Slots.mix(this, Flow.either(name, value));
        }
    }

    @Named({"setCacheControl", "setContentDisposition", "setETag", "setLocation", "setPragma"})
    public void setOther(Object value) {
        Slots.mix(this, value);
    }

    public void setContentDispositionFormData(String name, String file) {
        Slots.mix(this, file);
    }

    @Named({"setContentLength", "setExpires", "setLastModified"})
    public void setContentLength(long number) {}
}
