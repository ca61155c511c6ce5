package jarward.model.io;

import jarward.mockup.Mockup;

@Mockup("java.lang.Appendable")
public class AppendableMockup extends OutputMockup {
    public void takeText(String text) {
        append(text);
    }

    public Object append(CharSequence text) {
        return this;
    }
}
