package jarward.model.net;

import jarward.mockup.Mockup;
import jarward.mockup.Text;

@Mockup({"java.net.URLDecoder", "cn.hutool.core.{util.URLUtil,net.URLDecoder}"})
public class UrlDecoderMockup {
    public static String decode(String text) {
        return Text.decoded(text);
    }

    public static String decode(String text, Object charset) {
        return Text.decoded(text);
    }
}
