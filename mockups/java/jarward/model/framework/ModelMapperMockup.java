package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Reflect;

import java.lang.reflect.Type;

@Mockup("org.modelmapper.ModelMapper")
public class ModelMapperMockup {
    public Object map(Object source, Class<?> type) {
        return Json.converted(source);
    }

    public Object map(Object source, Type type) {
        return Json.converted(source);
    }

    public void map(Object source, Object target) {
        Reflect.copy(source, target);
    }
}
