import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes messages to Shine. They are ASCII, so the JVM's encoding does not matter. */
final class Json {

    /** From names and values in turn. A null value is left out. */
    static Map<String, Object> object(Object... pairs) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int at = 0; at < pairs.length; at += 2) {
            if (pairs[at + 1] != null) object.put((String) pairs[at], pairs[at + 1]);
        }
        return object;
    }

    static void send(Object... pairs) {
        System.out.println(write(object(pairs)));
    }

    private static String write(Object value) {
        if (value instanceof String) return quote((String) value, '~');
        if (value instanceof List) {
            return ((List<?>) value)
                .stream()
                .map(Json::write)
                .collect(Collectors.joining(",", "[", "]"));
        }
        if (!(value instanceof Map)) return String.valueOf(value);
        return ((Map<?, ?>) value)
            .entrySet()
            .stream()
            .map(entry -> write(entry.getKey()) + ":" + write(entry.getValue()))
            .collect(Collectors.joining(",", "{", "}"));
    }

    /** A string literal, with control characters and those above `last` escaped. */
    static String quote(String text, char last) {
        StringBuilder quoted = new StringBuilder("\"");
        for (char letter : text.toCharArray()) {
            int known = "\"\\\n\r\t".indexOf(letter);
            if (known >= 0) quoted.append('\\').append("\"\\nrt".charAt(known));
            else if (letter > last || Character.isISOControl(letter)) quoted.append(
                String.format("\\u%04x", (int) letter)
            );
            else quoted.append(letter);
        }
        return quoted.append('"').toString();
    }
}
