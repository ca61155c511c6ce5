package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Reflect;

/** Copies the properties of one bean to another, or to a new one. Those to leave out are copied too. */
@Mockup({"org.springframework.beans.BeanUtils", "cn.hutool.core.bean.BeanUtil"})
public class BeanUtilsMockup {
    public static void copyProperties(Object source, Object target) {
        Beans.copy(source, target);
    }

    public static void copyProperties(Object source, Object target, Object options) {
        Beans.copy(source, target);
    }

    public static void copyProperties(Object source, Object target, boolean ignoresCase) {
        Beans.copy(source, target);
    }

    public static Object toBean(Object source, Class<?> type) {
        return Beans.made(type, source);
    }

    @Named({"copyProperties", "toBean"})
    public static Object toBean(Object source, Class<?> type, Object options) {
        return Beans.made(type, source);
    }

    public static Object copyToList(Object sources, Class<?> type) {
        return Beans.made(type, sources);
    }

    @Named({"fillBeanWithMap", "fillBeanWithMapIgnoreCase"})
    public static Object fillBeanWithMap(Object source, Object target, boolean setting) {
        Beans.copy(source, target);
        return target;
    }

    public static Object beanToMap(Object source) {
        return Beans.read(source);
    }

    @Named({"beanToMap", "getProperty", "getFieldValue"})
    public static Object getProperty(Object source, Object name) {
        return Beans.read(source);
    }

    @Named({"setProperty", "setFieldValue"})
    public static void setProperty(Object target, String name, Object value) {
        Beans.set(target, name, value);
    }

    @Named({"instantiate", "instantiateClass"})
    public static Object instantiate(Class<?> type) {
        return Reflect.instantiate(type, null);
    }
}
