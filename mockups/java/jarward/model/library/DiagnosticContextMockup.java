package jarward.model.library;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;

/** The map that loggers keep for each thread, which code also uses to pass values on. */
@Mockup("org.{slf4j.MDC,apache.log4j.MDC,apache.logging.log4j.ThreadContext}")
public class DiagnosticContextMockup {
    private static final Object ENTRIES = new DiagnosticContextMockup();

    @Named({"put", "putCloseable"})
    public static void put(String key, Object value) {
        Slots.put(ENTRIES, key, value);
    }

    public static Object get(String key) {
        return Flow.either(Slots.get(ENTRIES, key), Text.unknown());
    }
}
