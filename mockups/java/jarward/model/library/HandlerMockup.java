package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** Base classes whose methods do nothing until an application overrides them. */
@Mockup(
        value = {
            "org.xml.sax.{helpers.DefaultHandler,ext.DefaultHandler2}",
            "java.nio.file.SimpleFileVisitor"
        },
        rest = Rest.INERT)
public class HandlerMockup {
    public Object resolveEntity(String name, String address) {
        return null;
    }
}
