package jarward.model.io;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Slots;
import jarward.model.Aliases;

/** Both ends of a pipe: the writing end hands its text to the reading end. */
@Mockup(
        value = "java.io.{PipedInputStream,PipedOutputStream,PipedReader,PipedWriter}",
        rest = Rest.PURE)
public class PipeMockup extends OutputMockup {
    public PipeMockup() {}

    public PipeMockup(Object other) {
        connect(other);
    }

    public PipeMockup(Object other, int size) {
        connect(other);
    }

    /** Each end becomes part of the other's contents. */
    public void connect(Object other) {
        Slots.mix(Aliases.shared(this), other);
        Slots.mix(Aliases.shared(other), this);
    }

    public void takeText(String text) {
        Slots.mix(this, text);
    }
}
