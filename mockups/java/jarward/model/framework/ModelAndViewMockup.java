package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.servlet.Scope;

import java.util.Map;

/** Guidelines check the name of the view where it is set. */
@Mockup(value = "org.springframework.web.servlet.ModelAndView", rest = Rest.INERT)
public class ModelAndViewMockup {
    /** The name of the view, if it has one. */
    String name;

    ModelMockup model = new ModelMockup();
    private Object view;

    public ModelAndViewMockup() {
        view = null;
    }

    public ModelAndViewMockup(Object view) {
        this.view = view;
    }

    public ModelAndViewMockup(String name) {
        setViewName(name);
    }

    public ModelAndViewMockup(Object view, Map<?, ?> values) {
        this(view);
        addAllObjects(values);
    }

    /** The view gets the map itself, which keeps its keys apart. */
    public ModelAndViewMockup(String name, Map<?, ?> values) {
        this(name);
        Views.show(name, values);
        Scope.set(Scope.MODELS, Text.unknown(), Elements.entryOf(values).getValue());
    }

    public ModelAndViewMockup(String name, Object status) {
        this(name);
    }

    public ModelAndViewMockup(String name, Map<?, ?> values, Object status) {
        this(name, values);
    }

    public ModelAndViewMockup(Object view, String key, Object value) {
        this(view);
        addObject(key, value);
    }

    public ModelAndViewMockup(String name, String key, Object value) {
        this(name);
        addObject(key, value);
    }

    public void setView(Object view) {
        this.view = view;
    }

    public void setViewName(String name) {
        this.name = name;
        view = name;
        Views.show(name, model);
    }

    @Named({"getView", "getViewName"})
    public Object getView() {
        return view;
    }

    public Object addObject(String key, Object value) {
        model.addAttribute(key, value);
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
        return model;
    }
}
