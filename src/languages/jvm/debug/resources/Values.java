import com.sun.jdi.ArrayReference;
import com.sun.jdi.CharValue;
import com.sun.jdi.ClassObjectReference;
import com.sun.jdi.Field;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StringReference;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.Value;
import com.sun.jdi.VoidValue;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import shine.Json;
import shine.Refusal;

/**
 * Shows the program's values. Showing must change nothing, so the only code that it runs is that of the JDK's
 * collections, and `toString` of strings, numbers and the like. Other objects show their fields.
 */
final class Values {

    private static final int MAX_TEXT = 10_000;
    /** How many parts of a value its one line shows, and how long a text among them is. */
    private static final int PREVIEW_PARTS = 10;
    private static final int PREVIEW_TEXT = 40;

    private final Invoker invoker;
    private final ThreadReference thread;
    private final List<Dialect> dialects;

    Values(Invoker invoker, ThreadReference thread, List<Dialect> dialects) {
        this.dialects = dialects;
        this.invoker = invoker;
        this.thread = thread;
    }

    static boolean hasChildren(Value value) {
        if (value instanceof ArrayReference) return ((ArrayReference) value).length() > 0;
        return Mirrors.unboxed(value) instanceof ObjectReference && !(value instanceof StringReference);
    }

    /** One line that stands for a value. */
    String describe(Value value) throws Exception {
        String plain = describeSimple(value, MAX_TEXT);
        if (plain != null) return plain;
        ObjectReference object = (ObjectReference) value;
        List<Map.Entry<String, Value>> contents = contents(object, PREVIEW_PARTS + 1);
        boolean isList = contents != null && !Mirrors.isA(object, "java.util.Map");
        List<String> parts = new ArrayList<>();
        for (Map.Entry<String, Value> child : contents == null ? fields(object) : contents) {
            boolean isFull = parts.size() == PREVIEW_PARTS;
            parts.add(isFull ? "\u2026" : (isList ? "" : child.getKey() + ": ") + brief(child.getValue()));
            if (isFull) break;
        }
        String inside = String.join(", ", parts);
        if (isList) return "[" + inside + "]";
        return (contents == null ? Mirrors.simpleName(object.type()) + " " : "") + "{" + inside + "}";
    }

    List<Map.Entry<String, Value>> children(ObjectReference object, int limit) throws Exception {
        List<Map.Entry<String, Value>> contents = contents(object, limit);
        return contents == null ? fields(object) : contents;
    }

    private String brief(Value value) throws Exception {
        String plain = describeSimple(value, PREVIEW_TEXT);
        if (plain != null) return plain;
        if (value instanceof ArrayReference || Mirrors.isA(value, "java.util.Collection")) return "[\u2026]";
        return Mirrors.isA(value, "java.util.Map") ? "{\u2026}" : Mirrors.simpleName(value.type());
    }

    /** Null for a value that is shown by its parts. */
    private String describeSimple(Value boxed, int maxText) throws Exception {
        Value value = Mirrors.unboxed(boxed);
        if (value instanceof VoidValue) return "void";
        if (value instanceof CharValue) return "'" + quote(value.toString(), 1).replaceAll("^\"|\"$", "") + "'";
        if (!(value instanceof ObjectReference)) return String.valueOf(value);
        if (value instanceof StringReference) return quote(((StringReference) value).value(), maxText);
        if (value instanceof ClassObjectReference) {
            return "class " + ((ClassObjectReference) value).reflectedType().name();
        }
        if (Mirrors.isA(value, "java.lang.Enum")) {
            return ((StringReference) Mirrors.field(value, "java.lang.Enum", "name")).value();
        }
        if (Mirrors.isA(value, "java.lang.Throwable")) return Mirrors.summaryOf((ObjectReference) value).split("\n")[0];
        var printable = dialects.stream().flatMap(one -> one.printableTypes().stream());
        if (printable.noneMatch(name -> Mirrors.isA(value, name))) return null;
        try {
            String text = invoker.textOf(thread, (ObjectReference) value);
            return Mirrors.isA(value, "java.lang.CharSequence") ? quote(text, maxText) : text;
        } catch (Refusal cannotCall) {
            return null;
        }
    }

    private static String quote(String text, int max) {
        if (text.length() <= max) return Json.quote(text, Character.MAX_VALUE);
        int end = Character.isLowSurrogate(text.charAt(max)) ? max - 1 : max;
        return Json.quote(text.substring(0, end), Character.MAX_VALUE) + "\u2026";
    }

    /** The elements of an array or a collection, or the entries of a map. Null for other objects. */
    private List<Map.Entry<String, Value>> contents(ObjectReference object, int limit) throws Exception {
        boolean isMap = Mirrors.isA(object, "java.util.Map");
        boolean isKnown =
            object.type().name().startsWith("java.") && (isMap || Mirrors.isA(object, "java.util.Collection"));
        if (!isKnown && !(object instanceof ArrayReference)) return null;
        List<Map.Entry<String, Value>> contents = new ArrayList<>();
        try {
            for (Value element : elements(isMap ? invoker.call(thread, object, "entrySet", "()") : object, limit)) {
                String name = isMap
                    ? brief(invoker.call(thread, element, "getKey", "()"))
                    : String.valueOf(contents.size());
                contents.add(new SimpleEntry<>(name, isMap ? invoker.call(thread, element, "getValue", "()") : element));
            }
            return contents;
        } catch (Refusal cannotCall) {
            return null;
        }
    }

    private List<Value> elements(Value collection, int limit) throws Exception {
        Value array =
            collection instanceof ArrayReference ? collection : invoker.call(thread, collection, "toArray", "()");
        int count = Math.min(limit, ((ArrayReference) array).length());
        return count == 0 ? List.of() : ((ArrayReference) array).getValues(0, count);
    }

    private List<Map.Entry<String, Value>> fields(ObjectReference object) {
        List<Field> fields = new ArrayList<>(object.referenceType().allFields());
        fields.removeIf(field -> field.isStatic() || field.isSynthetic());
        if (!isRuntimeInternal(object.referenceType())) fields.removeIf(field -> isRuntimeInternal(field.declaringType()));
        Map<Field, Value> values = object.getValues(fields);
        List<Map.Entry<String, Value>> entries = new ArrayList<>();
        for (Field field : fields) entries.add(new SimpleEntry<>(field.name(), values.get(field)));
        return entries;
    }

    private boolean isRuntimeInternal(ReferenceType type) {
        return dialects.stream().anyMatch(one -> one.isRuntimeInternal(type.name()));
    }
}
