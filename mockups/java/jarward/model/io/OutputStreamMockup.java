package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.model.Units;

/** An application's stream need only implement the method that takes one byte. */
@Mockup("java.io.OutputStream")
public class OutputStreamMockup extends OutputMockup {
    public void takeText(String text) {
        write(Units.bytes(text), 0, Flow.number());
    }

    public void write(byte[] bytes, int offset, int count) {
        while (Flow.maybe()) {
            write(bytes[Flow.number()]);
        }
    }

    public void write(int unit) {}
}
