package jarward.model.util;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Units;

@Mockup(value = "java.util.Base64$Encoder", rest = Rest.PURE)
public class Base64EncoderMockup {
    public int encode(byte[] bytes, byte[] destination) {
        return Units.copy(bytes, destination);
    }

    public Object wrap(Object output) {
        return output;
    }
}
