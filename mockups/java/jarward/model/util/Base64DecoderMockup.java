package jarward.model.util;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;
import jarward.model.Units;
import jarward.model.io.BufferMockup;
import jarward.model.io.Streams;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

@Mockup(value = "java.util.Base64$Decoder", rest = Rest.PURE)
public class Base64DecoderMockup {
    public byte[] decode(Object encoded) {
        return Units.bytes(Text.decoded(encoded));
    }

    public Object decode(ByteBuffer encoded) {
        return BufferMockup.wrap(Units.bytes(Text.decoded(encoded)));
    }

    public int decode(byte[] encoded, byte[] destination) {
        return Units.copy(Text.decoded(encoded), destination);
    }

    public Object wrap(InputStream encoded) throws IOException {
        return Streams.holding(Text.decoded(Streams.drain(encoded)));
    }
}
