package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Reflect;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.Events;
import jarward.model.servlet.PageContextMockup;
import jarward.model.servlet.Scope;
import jarward.model.util.CollectionMockup;
import jarward.model.util.MapMockup;

import java.util.Map;

/** How models get to templates, and the parts of a template's code. */
public final class Views {
    /** The models by the names of their views. */
    private static final Object SHOWN = new Object();

    /** The models that every view gets. */
    private static Object shared;

    private Views() {}

    public static Object model() {
        return new ModelMockup();
    }

    public static Object sharedModel() {
        Object model = model();
        shared = model;
        return model;
    }

    public static void expose(Object model, String name, Object value) {
        Scope.set(Scope.MODELS, name, value);
        Slots.put(model, name, value);
    }

    public static void show(Object name, Object model) {
        Slots.put(SHOWN, name, model);
    }

    public static Object modelFor(String name) {
        return Slots.get(SHOWN, name);
    }

    public static Object commonModel() {
        return shared;
    }

    public static Object anyModel() {
        return Scope.MODELS;
    }

    /** What holds the variables that a template sets. */
    public static Object page() {
        return new PageContextMockup();
    }

    public static Object variable(Object model, Object page, String name) {
        Object own = Flow.either(Slots.get(model, name), Slots.get(page, name));
        return Flow.either(own, Flow.either(Slots.get(Scope.attributes(), name), Text.unknown()));
    }

    public static void set(Object owner, String name, Object value) {
        Slots.put(owner, name, value);
    }

    /** Sets a variable that outlasts the page. */
    public static void share(String name, Object value) {
        Scope.set(Flow.either(Scope.REQUEST, Scope.SESSION), name, value);
    }

    public static void setProperty(Object owner, String name, Object value) {
        Beans.set(owner, name, value);
        Slots.put(owner, name, value);
    }

    public static Object get(Object owner, String getter) {
        return Reflect.invoke(Text.unknown(), getter, owner, null);
    }

    public static Object field(Object owner, String name) {
        return Reflect.read(Text.unknown(), name, owner);
    }

    public static Object slot(Object owner, String name) {
        return Slots.get(owner, name);
    }

    public static Object anySlot(Object owner) {
        return Slots.any(owner);
    }

    /** An entry of the map, whose parts are properties. */
    public static Object entry(Object map) {
        Map.Entry<Object, Object> any = Elements.entryOf(map);
        return MapMockup.of("key", any.getKey(), "value", any.getValue());
    }

    public static Object piece(Object text) {
        return text == null ? null : Text.rearranged(text);
    }

    public static Object list() {
        return new CollectionMockup();
    }

    public static Object map() {
        return new MapMockup();
    }

    public static void add(Object container, Object value) {
        Slots.mix(container, value);
    }

    /** What a function of which nothing is known makes of its arguments. */
    public static Object derived(Object arguments) {
        return Flow.either(Text.rearranged(Text.deepContents(arguments)), Slots.any(arguments));
    }

    public static String unknown() {
        return Text.unknown();
    }

    public static String text(Object value) {
        return Flow.either(Text.of(value), Text.contents(value));
    }

    public static Object coerce(Object value, String type) {
        return type.equals("java.lang.String") ? text(value) : value;
    }

    public static void write(String text) {
        Events.page(text);
    }

    public static void contentType(String type) {
        Events.contentType(type);
    }

    /** A file whose name is computed becomes part of the page. */
    public static Object include(Object path) {
        Events.fileSent(path);
        return null;
    }

    public static void raise(Throwable exception) throws Throwable {
        throw exception;
    }
}
