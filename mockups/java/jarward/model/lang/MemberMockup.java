package jarward.model.lang;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Reflect;
import jarward.mockup.Slots;
import jarward.mockup.Text;

import java.lang.reflect.InvocationTargetException;

/** A method, constructor or field, known by the names of its class and of itself. */
@Mockup(
        value = "java.lang.reflect.{Method,Constructor,Field,Executable,AccessibleObject,Member}",
        rest = Rest.INERT)
public class MemberMockup {
    final String owner;
    final String name;

    MemberMockup(String owner, String name) {
        this.owner = owner;
        this.name = name;
    }

    public String getName() {
        return name;
    }

    public Object getDeclaringClass() {
        return new ClassMockup(owner);
    }

    public void setAccessible(boolean accessible) {}

    public Object invoke(Object receiver, Object[] arguments) throws InvocationTargetException {
        try {
            return Reflect.invoke(owner, name, receiver, Slots.any(arguments));
        } catch (Throwable failure) {
            throw new InvocationTargetException(failure);
        }
    }

    public Object newInstance(Object[] arguments) throws InvocationTargetException {
        try {
            return Reflect.instantiate(owner, Slots.any(arguments));
        } catch (Throwable failure) {
            throw new InvocationTargetException(failure);
        }
    }

    public Object get(Object object) {
        return Reflect.read(owner, name, object);
    }

    @Named({"getChar", "getByte", "getInt"})
    public int getChar(Object object) {
        return Text.unit(Reflect.read(owner, name, object));
    }

    public void set(Object object, Object value) {
        Reflect.write(owner, name, object, value);
    }

    public void setChar(Object object, char unit) {
        Reflect.write(owner, name, object, Text.ofUnit(unit));
    }
}
