package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

/** A message holds its arguments, and its code or default where there is none. The locale only chooses it. */
@Mockup(
        value = {
            "org.springframework.context.MessageSource",
            "org.springframework.context.support.{Static,ResourceBundle,ReloadableResourceBundle}MessageSource"
        },
        rest = Rest.INERT)
public class MessageSourceMockup {
    public String getMessage(Object resolvable, Object locale) {
        return Text.rearranged(Flow.either(Text.contents(resolvable), Text.unknown()));
    }

    public String getMessage(String code, Object arguments, Object locale) {
        return getMessage(Flow.either(code, arguments), locale);
    }

    public String getMessage(String code, Object arguments, String fallback, Object locale) {
        return getMessage(Flow.either(code, fallback), arguments, locale);
    }
}
