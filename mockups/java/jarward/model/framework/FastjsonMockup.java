package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Named;

@Mockup({"com.alibaba.{fastjson,fastjson2}.JSON", "cn.hutool.json.JSONUtil"})
public class FastjsonMockup {
    @Named({"toJSONString", "toJsonStr"})
    public static String print(Object value) {
        return Json.printed(value);
    }

    public static String toJSONString(Object value, Object options) {
        return Json.printed(value);
    }

    public static String toJSONString(Object value, boolean isPretty) {
        return Json.printed(value);
    }

    public static Object toJSON(Object value) {
        return Json.converted(value);
    }

    @Named({"parse", "parseObject", "parseObj", "parseArray"})
    public static Object parse(Object json) {
        return Json.parsed(json);
    }

    @Named({"parseObject", "parseArray", "toBean", "toList"})
    public static Object parse(Object json, Object type) {
        return Json.parsed(json, type);
    }
}
