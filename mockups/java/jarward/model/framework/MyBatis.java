package jarward.model.framework;

import jarward.mockup.Text;
import jarward.model.Events;

/** What MyBatis does when a mapper is called. */
public final class MyBatis {
    private MyBatis() {}

    public static void statement(Object sql) {
        Events.sql(Text.of(sql));
    }
}
