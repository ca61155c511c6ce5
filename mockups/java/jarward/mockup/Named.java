package jarward.mockup;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** The names that a mockup method answers to, in place of its own. {@code <init>} names constructors. */
@Target(ElementType.METHOD)
public @interface Named {
    String[] value();
}
