package jarward.model.util;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;
import jarward.model.Units;

@Mockup(value = "java.util.HexFormat", rest = Rest.PURE)
public class HexFormatMockup {
    public byte[] parseHex(Object text) {
        return Units.bytes(Text.decoded(text));
    }

    public byte[] parseHex(Object text, int start, int end) {
        return parseHex(text);
    }
}
