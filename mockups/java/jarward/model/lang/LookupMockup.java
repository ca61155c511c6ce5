package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** Finds methods. Handles to constructors and fields have no model. */
@Mockup("java.lang.invoke.MethodHandles$Lookup")
public class LookupMockup {
    @Named({"findVirtual", "findStatic"})
    public Object findVirtual(Object type, String name, Object signature) {
        return new MethodHandleMockup(Flow.as(type), name);
    }

    public Object unreflect(Object method) {
        MemberMockup member = Flow.as(method);
        return new MethodHandleMockup(member.owner, member.name);
    }

    public Object lookupClass() {
        return new ClassMockup(Text.unknown());
    }
}
