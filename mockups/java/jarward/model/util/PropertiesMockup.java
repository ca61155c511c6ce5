package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Aliases;
import jarward.model.Elements;
import jarward.model.io.Streams;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.Properties;

/**
 * A property is what the archive's files say, or what was put, or what was loaded from elsewhere.
 */
@Mockup(value = "java.util.Properties", rest = Rest.PURE)
public class PropertiesMockup extends MapMockup {
    public PropertiesMockup() {}

    public PropertiesMockup(Properties defaults) {
        putAll(Aliases.shared(defaults));
    }

    @Named({"getProperty", "get"})
    public Object get(Object key) {
        return getProperty(key, null);
    }

    public Object getProperty(Object key, String fallback) {
        Object bundled = Text.property(key, Flow.either(fallback, Text.unknown()));
        Object stored = Slots.get(this, key);
        return stored == null ? bundled : Flow.either(stored, bundled);
    }

    public Object setProperty(String key, String value) {
        return put(key, value);
    }

    @Named({"load", "loadFromXML"})
    public void load(InputStream input) throws IOException {
        loadUnlessBundled(input, Streams.drain(input));
    }

    public void load(Reader input) throws IOException {
        loadUnlessBundled(input, Streams.drain(input));
    }

    @Named({"store", "storeToXML", "save"})
    public void store(Object output, String comment) {
        Streams.send(output, Text.rearranged(Text.rearranged(this) + comment));
    }

    public void list(Object output) {
        Streams.send(output, Text.rearranged(this));
    }

    @Named({"keySet", "keys", "propertyNames", "stringPropertyNames"})
    public Object keySet() {
        return opened().keys();
    }

    @Named({"values", "elements"})
    public Object values() {
        return Elements.collection(Slots.any(opened()));
    }

    public Object entrySet() {
        return Elements.collection(opened());
    }

    /**
     * Text from the archive stays out of the slots, where it would hide that a property is a
     * constant.
     */
    private void loadUnlessBundled(Object input, String text) {
        if (!Streams.isResource(input)) {
            add(Text.decoded(text));
        }
    }

    /** These properties with the archive's among them, for code that goes through all of them. */
    private PropertiesMockup opened() {
        add(Text.unknown());
        return Aliases.shared(this);
    }

    private Object keys() {
        return Elements.collection(key);
    }

    private void add(String text) {
        key = Flow.either(key, text);
        Slots.mix(this, text);
    }
}
