package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.model.Events;

/** What a repository or a mapper finds. Reports name this method as the source. */
public final class Database {
    private Database() {}

    public static Object read(String type) {
        return Flow.unknown(type, Events.input());
    }
}
