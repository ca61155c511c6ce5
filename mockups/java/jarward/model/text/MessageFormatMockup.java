package jarward.model.text;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;
import jarward.model.Elements;

@Mockup(value = "java.text.MessageFormat", rest = Rest.PURE)
public class MessageFormatMockup {
    private String pattern;

    public MessageFormatMockup(String pattern) {
        this.pattern = pattern;
    }

    public MessageFormatMockup(String pattern, Object locale) {
        this.pattern = pattern;
    }

    public static String format(String pattern, Object[] arguments) {
        return Text.formatMessage(pattern, arguments);
    }

    public String format(Object arguments) {
        return Text.formatMessage(pattern, Flow.as(arguments));
    }

    public Object format(Object arguments, StringBuffer buffer, Object position) {
        return buffer.append(format(arguments));
    }

    public void applyPattern(String pattern) {
        this.pattern = pattern;
    }

    public Object parse(String text) {
        return Elements.array(Text.rearranged(text));
    }

    public Object parse(String text, Object position) {
        return parse(text);
    }
}
