package shine.maven;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** A JSON object. A null value is left out, and what is no map, collection or boolean is written as a string. */
final class Json extends LinkedHashMap<String, Object> {

    Json with(String name, Object value) {
        put(name, value);
        return this;
    }

    static String write(Object value) {
        if (value instanceof Boolean) return value.toString();
        if (value instanceof Collection) {
            return ((Collection<?>) value).stream().filter(item -> item != null).map(Json::write).collect(Collectors.joining(",", "[", "]"));
        }
        if (value instanceof Map) {
            return ((Map<?, ?>) value).entrySet().stream()
                    .filter(entry -> entry.getValue() != null)
                    .map(entry -> write(entry.getKey()) + ":" + write(entry.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        StringBuilder quoted = new StringBuilder("\"");
        for (char letter : value.toString().toCharArray()) {
            if (letter >= ' ' && letter != '"' && letter != '\\') quoted.append(letter);
            else quoted.append("\\u").append(Integer.toHexString(0x10000 | letter), 1, 5);
        }
        return quoted.append('"').toString();
    }
}
