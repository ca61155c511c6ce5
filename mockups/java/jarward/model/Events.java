package jarward.model;

import jarward.mockup.Text;

/**
 * Hooks for what no single library method stands for. Mockups call them, and guidelines give them a
 * meaning by naming them as builtins.
 */
public final class Events {
    private Events() {}

    /** Text is written to the body of a response. */
    public static native void page(String text);

    /** A header of a response is set. */
    public static native void header(Object name, Object value);

    /** A template engine runs this text. */
    public static native void evaluated(String code);

    /** A template engine runs the expressions in the name of a view, unless that is a redirect. */
    public static native void viewEvaluated(String name);

    /** The content type of a response is set. */
    public static native void contentType(String type);

    /** Text that a framework took from a request. */
    public static native String input();

    /** Text in a column of a database. */
    public static String column() {
        return Text.unknown();
    }

    /** Text on the standard input. */
    public static String console() {
        return Text.unknown();
    }

    /** The start of the request's path that chose the application, as the client spelled it. */
    public static String contextPath() {
        return Text.unknown();
    }

    /** The scheme and the host by which the client says that it reached the application. */
    public static String origin() {
        return Text.unknown();
    }

    /** A library reads what is at this URL or in this file. */
    public static native void fetched(String location);

    /** A URL template in which each variable, such as {@code {id}}, is any of the values. */
    public static String expanded(String template, String values) {
        return Text.replace(template, "{", values);
    }

    /** What stands before the host that {@code java.net.URL} finds. A browser may find another host in there. */
    public static String beforeHost(String address) {
        return Text.rearranged(address);
    }

    /** A naming context is opened with this address or factory class. */
    public static native void namingProvider(Object setting);

    /** A framework redirects to this location. */
    public static native void redirect(String location);

    /** A framework sends the content of this file. */
    public static native void fileSent(Object file);

    /** A framework runs this statement. */
    public static native void sql(String statement);

    /** A framework renders the view of this name. */
    public static native void view(String name);

    /** The mark that {@code setSecure(true)} appends to the state of a cookie. */
    public static native String cookieSecure();

    /** The mark that {@code setSecure(false)} appends to the state of a cookie. */
    public static native String cookieInsecure();

    /** A cookie with these marks is added to a response. */
    public static native void cookieSent(String state);

    /** The mark for a feature of an XML parser turned on. */
    public static String xmlFeatureOn(String name) {
        return xmlProperty(name, "true");
    }

    /** The mark for a feature of an XML parser turned off. */
    public static String xmlFeatureOff(String name) {
        return xmlProperty(name, "false");
    }

    /** The mark for a property or attribute of an XML parser. */
    public static native String xmlProperty(String name, Object value);

    /** A further mark for a feature that is set on a factory or a validator, where some mean more. */
    public static native String xmlFactoryFeature(String name, String value);

    /** The mark of a parser that loads the schemas or style sheets which its document names. */
    public static native String xmlImports();

    /** The address of an external entity, as a parser hands it to its resolver. */
    public static native String xmlAddress();

    /** The mark for a resolver that answers with this text. */
    public static native String xmlResolver(String answer);

    /** A parser with these marks reads the document. */
    public static native void xmlParsed(String state, Object document);

    /** The text of objects as a stream of objects holds it. */
    public static String serialized(String contents) {
        return contents;
    }

    /** The text of the objects that were read from a stream with these contents. */
    public static String restored(String contents) {
        return contents;
    }

    /** Objects are read from a stream with these contents. */
    public static native void deserialized(Object stream);
}
