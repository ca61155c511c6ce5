package jarward.model.util;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;

@Mockup(
        value = "java.util.{ResourceBundle,PropertyResourceBundle,ListResourceBundle}",
        rest = Rest.INERT)
public class ResourceBundleMockup {
    public ResourceBundleMockup() {}

    public ResourceBundleMockup(Object input) {
        Slots.mix(this, Text.decoded(input));
    }

    public static Object getBundle(String name) {
        return new ResourceBundleMockup();
    }

    public static Object getBundle(String name, Object locale) {
        return new ResourceBundleMockup();
    }

    public static Object getBundle(String name, Object locale, Object loader) {
        return new ResourceBundleMockup();
    }

    @Named({"getString", "getObject", "handleGetObject"})
    public Object getString(String key) {
        Object bundled = Text.property(key, Text.unknown());
        Object loaded = Slots.get(this, key);
        return loaded == null ? bundled : Flow.either(loaded, bundled);
    }

    @Named({"getKeys", "keySet"})
    public Object getKeys() {
        return Elements.collection(Text.rearranged(this));
    }
}
