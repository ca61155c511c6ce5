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
    private Object view;

    public ModelAndViewMockup() {
        view = null;
    }

    public ModelAndViewMockup(Object view) {
        this.view = view;
    }

    public ModelAndViewMockup(Object view, Map<?, ?> values) {
        this(view);
        addAllObjects(values);
    }

    public ModelAndViewMockup(Object view, Map<?, ?> values, Object status) {
        this(view);
        addAllObjects(values);
    }

    public ModelAndViewMockup(Object view, String name, Object value) {
        this(view);
        addObject(name, value);
    }

    @Named({"setView", "setViewName"})
    public void setView(Object view) {
        this.view = view;
    }

    @Named({"getView", "getViewName"})
    public Object getView() {
        return view;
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
