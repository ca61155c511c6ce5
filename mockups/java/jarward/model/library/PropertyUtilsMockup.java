package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.model.Aliases;
import jarward.model.framework.Beans;

/** Commons BeanUtils, which takes the target first. */
@Mockup("org.apache.commons.beanutils.{BeanUtils,PropertyUtils}")
public class PropertyUtilsMockup {
    @Named({"copyProperties", "populate"})
    public static void copyProperties(Object target, Object source) {
        Beans.copy(source, target);
    }

    @Named({"setProperty", "setSimpleProperty", "setNestedProperty", "copyProperty"})
    public static void setProperty(Object target, String name, Object value) {
        Beans.set(target, name, value);
    }

    @Named({"getProperty", "getSimpleProperty", "getNestedProperty"})
    public static Object getProperty(Object source, String name) {
        return Beans.read(source);
    }

    public static Object describe(Object source) {
        return Beans.read(source);
    }

    public static Object cloneBean(Object source) {
        return Aliases.shared(source);
    }
}
