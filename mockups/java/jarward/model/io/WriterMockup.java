package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.model.Units;

/** An application's writer need only implement the method that takes part of an array. */
@Mockup("java.io.Writer")
public class WriterMockup extends OutputMockup {
    public WriterMockup() {}

    public WriterMockup(Object lock) {}

    public void takeText(String text) {
        write(Units.chars(text), 0, Flow.number());
    }

    public void write(char[] chars, int offset, int count) {}
}
