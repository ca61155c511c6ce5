package jarward.model.lang;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.model.io.Streams;

@Mockup(
        value = {"java.lang.ClassLoader", "java.net.URLClassLoader"},
        rest = Rest.INERT)
public class ClassLoaderMockup {
    @Named({"loadClass", "findClass"})
    public Object loadClass(String name) throws ClassNotFoundException {
        return ClassMockup.forName(name);
    }

    public Object loadClass(String name, boolean resolve) throws ClassNotFoundException {
        return ClassMockup.forName(name);
    }

    public Object getResourceAsStream(String name) {
        return Streams.resource();
    }

    public static Object getSystemResourceAsStream(String name) {
        return Streams.resource();
    }
}
