package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Aliases;
import jarward.model.io.Streams;
import java.io.Writer;

/** Trees and builders that hold whatever text they are given. */
@Mockup(
        value = {
            "com.fasterxml.jackson.databind.{JsonNode,node.ObjectNode,node.ArrayNode}",
            "com.google.gson.{JsonElement,JsonObject,JsonArray,JsonPrimitive}",
            "org.json.{JSONObject,JSONArray}",
            "org.apache.ibatis.jdbc.{SQL,AbstractSQL}"
        },
        rest = Rest.ABSORBING)
public class HolderMockup {
    public HolderMockup() {}

    public HolderMockup(Object content) {
        Slots.mix(this, Text.rearranged(Text.deepContents(content)));
    }

    public HolderMockup(String json) {
        Slots.mix(this, Text.decoded(json));
    }

    public String toString() {
        return Text.rearranged(Flow.either(Text.contents(this), Text.unknown()));
    }

    @Named({"addObject", "addArray"})
    public Object addChild() {
        Object child = Aliases.shared(new HolderMockup());
        Slots.mix(this, child);
        return child;
    }

    @Named({"putObject", "putArray"})
    public Object putChild(String name) {
        Slots.mix(this, name);
        return addChild();
    }

    public Object write(Writer output) {
        Streams.send(output, toString());
        return output;
    }

    public Object write(Writer output, int step, int indent) {
        return write(output);
    }

    @Named({"asInt", "intValue", "getAsInt", "size"})
    public int asInt() {
        return Flow.number();
    }
}
