package jarward.mockup;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks a method that only reads its receiver, or if it is static, its first argument. What the caller
 * has checked of all elements outlasts the call, and holds of those that the method gives.
 */
@Target(ElementType.METHOD)
public @interface Query {
    /** Whether the result has just the same elements, so that a check of its own holds of the container. */
    boolean view() default false;
}
