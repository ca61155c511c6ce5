package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Reflect;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.io.Streams;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;

@Mockup(value = "java.lang.Class", text = true, rest = Rest.INERT)
public class ClassMockup {
    public ClassMockup(Object name) {
        Text.become(this, name);
    }

    public static Object forName(String name) throws ClassNotFoundException {
        if (Flow.maybe()) {
            throw new ClassNotFoundException(name);
        }
        Reflect.initialise(name);
        return new ClassMockup(name);
    }

    public static Object forName(String name, boolean initialise, Object loader)
            throws ClassNotFoundException {
        return forName(name);
    }

    @Named({"getName", "getTypeName"})
    public String getName() {
        return Flow.as(this);
    }

    @Named({"toString", "getSimpleName", "getCanonicalName", "getPackageName"})
    public String getSimpleName() {
        return Text.rearranged(this);
    }

    public Object asSubclass(Object type) {
        return this;
    }

    public Object cast(Object value) {
        return value;
    }

    public Object getClassLoader() {
        return new ClassLoaderMockup();
    }

    public Object getResourceAsStream(String name) {
        return Streams.resource();
    }

    public Object getEnumConstants() {
        return Flow.either(
                Reflect.invoke(this, "values", null, null),
                Elements.array(EnumMockup.constantOf(this)));
    }

    public Object newInstance() {
        return Reflect.instantiate(this, null);
    }

    @Named({"getConstructor", "getDeclaredConstructor"})
    public Object getConstructor(Object parameters) {
        return new MemberMockup(Flow.as(this), "<init>");
    }

    @Named({"getMethod", "getDeclaredMethod"})
    public Object getMethod(String name, Object parameters) {
        return new MemberMockup(Flow.as(this), name);
    }

    @Named({"getField", "getDeclaredField"})
    public Object getField(String name) {
        return new MemberMockup(Flow.as(this), name);
    }

    @Named({"getConstructors", "getDeclaredConstructors"})
    public Object getConstructors() {
        return members(new Constructor<?>[Flow.number()]);
    }

    @Named({"getMethods", "getDeclaredMethods"})
    public Object getMethods() {
        return members(new Method[Flow.number()]);
    }

    @Named({"getFields", "getDeclaredFields"})
    public Object getFields() {
        return members(new Field[Flow.number()]);
    }

    private Object members(Object array) {
        return Elements.fill(array, new MemberMockup(Flow.as(this), Text.unknown()));
    }
}
