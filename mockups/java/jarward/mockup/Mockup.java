package jarward.mockup;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks a class whose code is analysed in place of library classes.
 *
 * <p>A call is looked up along the receiver's supertypes, most specific first; at each one, the mockups
 * that stand for it are searched, with the mockups that they extend. A mockup method, static or not,
 * matches a call of its name and number of parameters if each parameter has the same type or is {@code
 * Object}, which matches any reference; {@code int} also matches {@code byte} and {@code short}. The
 * match with the most equal types wins. Result types and {@code throws} clauses are ignored.
 * Constructors match in the same way.
 *
 * <p>An object counts as an instance of everything that its mockup stands for, so a list can be its own
 * iterator. {@code new} on a mockup class creates an instance of all those classes. In an object that
 * came from outside, a field also holds an unknown value of its declared type.
 */
@Target(ElementType.TYPE)
public @interface Mockup {
    /**
     * Binary names, such as {@code java.util.Map$Entry}. One pair of braces lists alternatives: {@code
     * {javax,jakarta}.servlet.Filter}. {@code *} alone makes instances pass every cast.
     */
    String[] value();

    /**
     * Whether instances are immutable and, like strings, have a tag and no region. Such a mockup has no
     * instance fields: its constructors call {@link Text#become}, and {@code Flow.as(this)} is its text.
     */
    boolean text() default false;

    /** For a text class: whether its text never holds input, as that of a number or a date does not. */
    boolean clean() default false;

    /** Whether null is followed through the variables of these classes, as it always is for text. */
    boolean nullable() default false;

    /** What the other methods of the classes named in {@link #value} do. */
    Rest rest() default Rest.UNMODELLED;

    enum Rest {
        /** They get the default for a method with no model and are listed as assumptions. */
        UNMODELLED,
        /** The result holds the text of the receiver and the arguments, in any order. Nothing changes. */
        PURE,
        /** Like {@code PURE}, and the receiver also takes in the text of the arguments. */
        ABSORBING,
        /** The result is unknown and holds no input. Nothing changes. */
        INERT,
    }
}
