package jarward.mockup;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks an instance method whose {@link Guards} hold in the caller even if the class of the receiver is
 * not known there. It must change nothing. Static methods, methods of text classes and methods of
 * objects that the caller created need no mark. On a method that is not boolean, the mark counts only
 * if the application does not implement the type.
 */
@Target(ElementType.METHOD)
public @interface Guard {}
