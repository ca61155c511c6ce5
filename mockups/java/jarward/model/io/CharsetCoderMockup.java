package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

@Mockup(value = "java.nio.charset.{CharsetEncoder,CharsetDecoder}", rest = Rest.PURE)
public class CharsetCoderMockup {
    @Named({"encode", "decode"})
    public Object convert(Object source, Object destination, boolean last) {
        Flow.<BufferMockup>as(destination).put(source);
        return Flow.unknown("java.nio.charset.CoderResult", null);
    }
}
