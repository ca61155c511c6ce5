package jarward.mockup;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks a boolean instance method whose {@link Guards} hold in the caller even if the class of the
 * receiver is not known there. It must change nothing. Static methods, methods of text classes and
 * methods of objects that the caller created need no mark.
 */
@Target(ElementType.METHOD)
public @interface Guard {}
