package jarward.model.lang;

import jarward.mockup.Mockup;
import jarward.mockup.Named;

@Mockup("java.lang.invoke.MethodHandles")
public class MethodHandlesMockup {
    @Named({"lookup", "publicLookup"})
    public static Object lookup() {
        return new LookupMockup();
    }

    public static Object privateLookupIn(Object type, Object caller) {
        return caller;
    }
}
