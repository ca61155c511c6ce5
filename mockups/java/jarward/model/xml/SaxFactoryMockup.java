package jarward.model.xml;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

@Mockup(value = "javax.xml.parsers.SAXParserFactory", rest = Rest.INERT)
public class SaxFactoryMockup extends FactoryMockup {
    @Named({"newInstance", "newDefaultInstance", "newNSInstance", "newDefaultNSInstance"})
    public static Object newInstance() {
        return new SaxFactoryMockup();
    }

    @Named({"newInstance", "newNSInstance"})
    public static Object newInstance(String name, Object loader) {
        return newInstance();
    }

    public Object newSAXParser() {
        return new SaxMockup(state);
    }
}
