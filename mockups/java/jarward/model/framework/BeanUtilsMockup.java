package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Reflect;

/** Copies the properties of one bean to another, or to a new one. Those to leave out are copied too. */
@Mockup({"org.springframework.beans.BeanUtils", "cn.hutool.core.bean.BeanUtil"})
public class BeanUtilsMockup {
    public static void copyProperties(Object source, Object target) {
        Reflect.copy(source, target);
    }

    public static void copyProperties(Object source, Object target, Object options) {
        Reflect.copy(source, target);
    }

    public static void copyProperties(Object source, Object target, boolean ignoresCase) {
        Reflect.copy(source, target);
    }

    public static Object toBean(Object source, Class<?> type) {
        return Json.converted(source);
    }

    @Named({"copyProperties", "toBean"})
    public static Object toBean(Object source, Class<?> type, Object options) {
        return Json.converted(source);
    }

    @Named({"instantiate", "instantiateClass"})
    public static Object instantiate(Class<?> type) {
        return Reflect.instantiate(type, null);
    }
}
