package jarward.model.framework;

import jarward.mockup.Mockup;
import java.lang.reflect.Type;

@Mockup("org.modelmapper.ModelMapper")
public class ModelMapperMockup {
    public Object map(Object source, Class<?> type) {
        return Beans.made(type, source);
    }

    public Object map(Object source, Type type) {
        return Beans.made(type, source);
    }

    public void map(Object source, Object target) {
        Beans.copy(source, target);
    }
}
