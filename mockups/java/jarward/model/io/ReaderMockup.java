package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.model.Units;

import java.io.IOException;
import java.io.Reader;

/** An application's reader need only implement the method that fills an array. */
@Mockup(
        value = {"java.io.Reader", "java.lang.Readable"},
        rest = Rest.PURE)
public class ReaderMockup extends InputMockup {
    public ReaderMockup() {}

    public ReaderMockup(Object lock) {}

    public int read() throws IOException {
        char[] buffer = new char[Flow.number()];
        Flow.<Reader>as(this).read(buffer, 0, Flow.number());
        return buffer[Flow.number()];
    }

    public int read(char[] buffer, int offset, int count) {
        return Units.copy(this, buffer);
    }
}
