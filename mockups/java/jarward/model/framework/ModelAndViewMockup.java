package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;

import java.util.Map;

/** Guidelines check the name of the view where it is set. */
@Mockup(value = "org.springframework.web.servlet.ModelAndView", rest = Rest.INERT)
public class ModelAndViewMockup {
    public ModelAndViewMockup(Object view, Map<?, ?> values) {
        addAllObjects(values);
    }

    public ModelAndViewMockup(Object view, Map<?, ?> values, Object status) {
        addAllObjects(values);
    }

    public ModelAndViewMockup(Object view, String name, Object value) {
        addObject(name, value);
    }

    public Object addObject(String name, Object value) {
        Spring.addAttribute(name, value);
        return this;
    }

    public Object addObject(Object value) {
        return addObject(Text.unknown(), value);
    }

    public Object addAllObjects(Map<?, ?> values) {
        return addObject(Elements.entryOf(values).getValue());
    }

    @Named({"getModel", "getModelMap"})
    public Object getModel() {
        return new ModelMockup();
    }
}
