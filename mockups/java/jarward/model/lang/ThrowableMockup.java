package jarward.model.lang;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.io.Streams;

/** The constructors cover the parameter lists of the library's subclasses too. */
@Mockup(value = "java.lang.Throwable", rest = Rest.PURE)
public class ThrowableMockup {
    private String message;
    private Throwable cause;

    public ThrowableMockup() {
        message = null;
        cause = null;
    }

    public ThrowableMockup(String message) {
        this.message = message;
        cause = null;
    }

    public ThrowableMockup(Object cause) {
        message = Text.of(cause);
        this.cause = Flow.as(cause);
    }

    public ThrowableMockup(String message, Object cause) {
        this.message = message;
        this.cause = Flow.as(cause);
    }

    public ThrowableMockup(Throwable cause, String message) {
        this.message = message;
        this.cause = cause;
    }

    public ThrowableMockup(String message, String detail) {
        this(message + detail);
    }

    public ThrowableMockup(String message, int code) {
        this(message);
    }

    public ThrowableMockup(int code, String message) {
        this(message);
    }

    public ThrowableMockup(String message, Object detail, int code) {
        this(message + Text.of(detail));
    }

    public ThrowableMockup(String message, String detail, String reason) {
        this(message + detail + reason);
    }

    public ThrowableMockup(String message, Object detail, Object cause) {
        this(message + Text.of(detail), cause);
    }

    public ThrowableMockup(String message, Object detail, int code, Object cause) {
        this(message + Text.of(detail), cause);
    }

    public ThrowableMockup(String message, Throwable cause, boolean suppresses, boolean traces) {
        this(message, cause);
    }

    /** To its handler an exception is one from outside, and nothing else would say that its message may be null. */
    public String getMessage() {
        return Flow.either(message, null);
    }

    public String getLocalizedMessage() {
        return getMessage();
    }

    public String toString() {
        return Text.unknown() + getLocalizedMessage();
    }

    @Named({
        "getCause",
        "getTargetException",
        "getUndeclaredThrowable",
        "getException",
        "getRootCause",
        "getNextException"
    })
    public Object getCause() {
        return cause;
    }

    @Named({"initCause", "setRootCause", "setNextException"})
    public Object initCause(Object cause) {
        this.cause = Flow.either(this.cause, cause);
        return this;
    }

    public void addSuppressed(Throwable other) {
        Slots.mix(this, other);
    }

    public Object getSuppressed() {
        return Elements.fill(new Throwable[Flow.number()], Slots.any(this));
    }

    public Object fillInStackTrace() {
        return this;
    }

    public Object getStackTrace() {
        return Elements.fill(
                new StackTraceElement[Flow.number()],
                Flow.unknown("java.lang.StackTraceElement", null));
    }

    public void setStackTrace(Object frames) {}

    public void printStackTrace() {}

    public void printStackTrace(Object output) {
        Streams.send(output, Text.rearranged(this) + toString());
    }
}
