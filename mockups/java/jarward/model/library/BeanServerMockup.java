package jarward.model.library;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import javax.management.AttributeNotFoundException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;

/** Its beans keep the values that they are given. A name only chooses, but is quoted if it is unknown. */
@Mockup(value = "javax.management.{MBeanServer,MBeanServerConnection}", rest = Rest.PURE)
public class BeanServerMockup {
    @Named({"getAttribute", "getAttributes"})
    public Object getAttribute(Object name, Object attribute) throws JMException {
        if (Flow.maybe()) {
            throw new InstanceNotFoundException(Text.contents(name));
        }
        if (Flow.maybe()) {
            throw new AttributeNotFoundException(Text.contents(attribute));
        }
        return Flow.unknown("java.lang.Object", Text.contents(this));
    }

    @Named({"setAttribute", "setAttributes"})
    public Object setAttribute(Object name, Object value) throws JMException {
        Slots.mix(this, Text.contents(value));
        return getAttribute(name, value);
    }

    public Object invoke(Object name, Object operation, Object arguments, Object signature) throws JMException {
        Slots.mix(this, Text.contents(arguments));
        return getAttribute(name, Flow.either(operation, Flow.either(arguments, signature)));
    }
}
