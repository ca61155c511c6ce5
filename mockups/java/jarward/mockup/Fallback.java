package jarward.mockup;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks the instance method {@code Object m(Object argument)} that takes every instance call which no
 * other mockup method matches. Its parameter is any one of the call's arguments.
 */
@Target(ElementType.METHOD)
public @interface Fallback {}
