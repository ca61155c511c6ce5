package jarward.model.lang;

import jarward.mockup.Mockup;

/** Has no {@code rest}: that would speak for every resource. */
@Mockup({"java.lang.AutoCloseable", "java.io.Closeable"})
public class CloseableMockup {
    public void close() {}
}
