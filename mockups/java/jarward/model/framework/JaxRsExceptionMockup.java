package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.model.lang.ThrowableMockup;

/** An exception that brings its own response. That counts as sent once the exception is made. */
@Mockup("{javax,jakarta}.ws.rs.WebApplicationException")
public class JaxRsExceptionMockup extends ThrowableMockup {
    public JaxRsExceptionMockup(Throwable cause) {
        super(cause);
    }

    public JaxRsExceptionMockup(Object response) {
        JaxRs.send(response);
    }
}
