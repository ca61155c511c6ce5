package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.model.lang.ThrowableMockup;

/** An exception that brings its own response. That counts as sent once the exception is made. */
@Mockup({
    "javax.ws.rs.{WebApplication,ClientError,ServerError,Redirection,InternalServerError,ServiceUnavailable}Exception",
    "javax.ws.rs.{BadRequest,Forbidden,NotAcceptable,NotAllowed,NotAuthorized,NotFound,NotSupported}Exception",
    "jakarta.ws.rs.{WebApplication,ClientError,ServerError,Redirection,InternalServerError}Exception",
    "jakarta.ws.rs.{BadRequest,Forbidden,NotAcceptable,NotAllowed,NotAuthorized,NotFound,NotSupported}Exception",
    "jakarta.ws.rs.ServiceUnavailableException"
})
public class JaxRsExceptionMockup extends ThrowableMockup {
    public JaxRsExceptionMockup(String message) {
        super(message);
    }

    public JaxRsExceptionMockup(Throwable cause) {
        super(cause);
    }

    public JaxRsExceptionMockup(Object response) {
        JaxRs.send(response);
    }

    public JaxRsExceptionMockup(String message, Throwable cause) {
        super(message, cause);
    }

    public JaxRsExceptionMockup(String message, Object response) {
        super(message);
        JaxRs.send(response);
    }

    public JaxRsExceptionMockup(Throwable cause, Object response) {
        super(cause);
        JaxRs.send(response);
    }

    public JaxRsExceptionMockup(Object response, Throwable cause) {
        this(cause, response);
    }

    public JaxRsExceptionMockup(String message, Throwable cause, Object response) {
        super(message, cause);
        JaxRs.send(response);
    }

    public JaxRsExceptionMockup(String message, Object response, Throwable cause) {
        this(message, cause, response);
    }
}
