package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.util.MapMockup;

import java.util.Map;

/** What a model holds is also among the attributes of requests. */
@Mockup(
        value = {
            "org.springframework.ui.{Model,ModelMap,ExtendedModelMap}",
            "org.springframework.web.servlet.mvc.support.RedirectAttributes"
        },
        rest = Rest.INERT)
public class ModelMockup extends MapMockup {
    public ModelMockup() {}

    public ModelMockup(String name, Object value) {
        addAttribute(name, value);
    }

    /** It gets to the view of the next request. */
    public Object addFlashAttribute(String name, Object value) {
        Views.share(name, value);
        return this;
    }

    public Object addAttribute(String name, Object value) {
        Views.expose(this, name, value);
        return this;
    }

    /** The name comes from the class of the value, and is taken to be any. */
    @Named({"addAttribute", "addFlashAttribute"})
    public Object addAttribute(Object value) {
        return addAttribute(Text.unknown(), value);
    }

    @Named({"addAllAttributes", "mergeAttributes"})
    public Object addAllAttributes(Map<?, ?> values) {
        return addAttribute(Elements.entryOf(values).getValue());
    }

    @Override
    public Object put(Object name, Object value) {
        addAttribute(Flow.as(name), value);
        return super.put(name, value);
    }

    @Override
    @Named({"get", "getAttribute"})
    public Object get(Object name) {
        return Spring.requestAttribute(Flow.as(name));
    }

    public Object asMap() {
        return this;
    }
}
