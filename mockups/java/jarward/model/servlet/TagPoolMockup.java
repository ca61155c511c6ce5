package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Reflect;

@Mockup(
        value = {"org.apache.jasper.runtime.TagHandlerPool", "org.apache.tomcat.InstanceManager"},
        rest = Rest.INERT)
public class TagPoolMockup {
    @Named({"get", "newInstance"})
    public Object get(Object type) {
        return Reflect.instantiate(type, null);
    }
}
