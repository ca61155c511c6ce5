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
    private String filter = "";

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

    public void setObjectInputFilter(Object filter) {
        this.filter = Text.contents(filter);
    }

    @Named({"readObject", "readUnshared"})
    public Object readObject() {
        Events.deserialized(filter + Text.contents(this));
        return Flow.unknown("java.lang.Object", Events.restored(Text.contents(this)));
    }
}
