package jarward.mockup;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks a method that runs its callbacks at once, where the real one keeps them for later. They then
 * also see what changes afterwards, and the order of their events is listed as an assumption.
 */
@Target(ElementType.METHOD)
public @interface Lazy {}
