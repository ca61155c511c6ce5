package jarward.model.lang;

import jarward.mockup.Reflect;
import jarward.mockup.Text;

import java.lang.reflect.InvocationTargetException;

/** The method that a proxy hands to its handler: any public method of what it is invoked on. */
public class InterceptedMethodMockup extends MemberMockup {
    InterceptedMethodMockup() {
        super(Text.unknown(), Text.unknown());
    }

    @Override
    public Object invoke(Object receiver, Object[] arguments) throws InvocationTargetException {
        return new MemberMockup(Text.unknown(), Reflect.ANY_METHOD).invoke(receiver, arguments);
    }
}
