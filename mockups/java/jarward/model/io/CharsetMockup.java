package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;
import jarward.model.Units;

import java.nio.charset.UnsupportedCharsetException;

@Mockup(value = "java.nio.charset.Charset", text = true, rest = Rest.INERT)
public class CharsetMockup {
    private CharsetMockup() {
        Text.become(this, Text.unknown());
    }

    public static Object forName(String name) {
        if (Flow.maybe()) {
            throw new UnsupportedCharsetException(name);
        }
        return new CharsetMockup();
    }

    public Object encode(Object text) {
        return BufferMockup.wrap(Units.bytes(text));
    }

    public Object decode(Object bytes) {
        return BufferMockup.wrap(Units.chars(bytes));
    }
}
