package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** Trees and builders that hold whatever text they are given. */
@Mockup(
        value = {
            "com.fasterxml.jackson.databind.{JsonNode,node.ObjectNode,node.ArrayNode}",
            "com.google.gson.{JsonElement,JsonObject,JsonArray,JsonPrimitive}",
            "org.apache.ibatis.jdbc.{SQL,AbstractSQL}"
        },
        rest = Rest.ABSORBING)
public class HolderMockup {
    public String toString() {
        return Text.rearranged(Flow.either(Text.contents(this), Text.unknown()));
    }

    @Named({"asInt", "intValue", "getAsInt", "size"})
    public int asInt() {
        return Flow.number();
    }
}
