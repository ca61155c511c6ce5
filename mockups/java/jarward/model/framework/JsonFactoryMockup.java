package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;
import jarward.model.io.OutputMockup;
import java.io.File;

@Mockup(value = "com.fasterxml.jackson.core.JsonFactory", rest = Rest.PURE)
public class JsonFactoryMockup {
    public Object createGenerator(Object output) {
        return new JsonWriterMockup(output);
    }

    public Object createGenerator(Object output, Object encoding) {
        return new JsonWriterMockup(output);
    }

    public Object createGenerator(File file, Object encoding) {
        return new JsonWriterMockup(new OutputMockup());
    }

    public Object createParser(Object json) {
        return Flow.unknown("com.fasterxml.jackson.core.JsonParser", Text.decoded(json));
    }
}
