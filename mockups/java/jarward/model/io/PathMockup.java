package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.net.Addresses;

import java.net.URI;

@Mockup(value = "java.nio.file.Path", text = true, rest = Rest.PURE)
public class PathMockup {
    public PathMockup(String path) {
        Text.become(this, path);
    }

    public static Object of(URI uri) {
        return new PathMockup(Text.decoded(uri));
    }

    public static Object of(String first, String[] more) {
        return new PathMockup(
                more.length == 0 ? first : first + "/" + Elements.joined("/", Slots.any(more)));
    }

    public String toString() {
        return Flow.as(this);
    }

    @Named({"resolve", "resolveSibling"})
    public Object resolve(Object other) {
        return new PathMockup(Flow.<String>as(this) + "/" + Text.of(other));
    }

    @Named({"normalize", "toAbsolutePath", "getParent"})
    public Object normalize() {
        return new PathMockup(Text.alike(this));
    }

    public Object toRealPath(Object options) {
        return normalize();
    }

    public Object getFileName() {
        return new PathMockup(Text.rearranged(this));
    }

    @Named({"startsWith", "endsWith"})
    public boolean startsWith(Object other) {
        return Flow.maybe();
    }

    public Object iterator() {
        return Elements.collection(getFileName());
    }

    public Object toFile() {
        return new FileMockup(this);
    }

    public Object toUri() {
        return Addresses.uri("file:" + Flow.<String>as(this));
    }
}
