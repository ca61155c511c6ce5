package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import java.io.IOException;

/** What Jackson throws for a document that it cannot read. The message quotes that. */
@Mockup(
        value = {
            "com.fasterxml.jackson.core.{JacksonException,JsonProcessingException,JsonParseException}",
            "com.fasterxml.jackson.databind.{DatabindException,JsonMappingException}"
        },
        rest = Rest.PURE)
public class JsonExceptionMockup extends IOException {
    private static final long serialVersionUID = 1;

    JsonExceptionMockup(String message) {
        super(message);
    }
}
