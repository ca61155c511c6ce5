package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Reflect;

/** Commons BeanUtils, which takes the target first. */
@Mockup("org.apache.commons.beanutils.{BeanUtils,PropertyUtils}")
public class PropertyUtilsMockup {
    @Named({"copyProperties", "populate"})
    public static void copyProperties(Object target, Object source) {
        Reflect.copy(source, target);
    }
}
