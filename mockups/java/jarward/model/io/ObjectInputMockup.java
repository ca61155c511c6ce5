package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;

import java.io.IOException;
import java.io.InputStream;

@Mockup(
        value = {"java.io.{ObjectInput,ObjectInputStream}", "java.beans.XMLDecoder"},
        rest = Rest.PURE)
public class ObjectInputMockup extends InputMockup {
    public ObjectInputMockup() {}

    public ObjectInputMockup(InputStream source) throws IOException {
        super(source);
    }

    public ObjectInputMockup(InputStream source, Object owner, Object listener) throws IOException {
        super(source);
    }

    public ObjectInputMockup(InputStream source, Object owner, Object listener, Object loader)
            throws IOException {
        super(source);
    }

    @Named({"readObject", "readUnshared"})
    public Object readObject() {
        Events.deserialized(this);
        return Flow.unknown("java.lang.Object", Events.restored(Text.contents(this)));
    }
}
