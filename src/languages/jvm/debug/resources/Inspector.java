import com.sun.jdi.ArrayReference;
import com.sun.jdi.Field;
import com.sun.jdi.IncompatibleThreadStateException;
import com.sun.jdi.Location;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.StackFrame;
import com.sun.jdi.StringReference;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import shine.Json;
import shine.Refusal;

/** Answers questions about a halted program, in the shapes of the debug protocol. */
final class Inspector {

    private static final int MAX_FRAMES = 1000;

    private final ProjectCode code;
    private final Invoker invoker;
    /** The last one is Java's, which is used for any other file. */
    private final List<Dialect> dialects;
    /** The frames and variable lists of this stop, by id. No number is used twice, so a stale one is recognised. */
    private final Map<Integer, Object> handles = new HashMap<>();
    private int lastHandle;

    private interface Listing {
        List<Object> list(int limit) throws Exception;
    }

    Inspector(ProjectCode code, Invoker invoker, List<Dialect> dialects) {
        this.code = code;
        this.invoker = invoker;
        this.dialects = dialects;
    }

    void clear() {
        handles.clear();
        invoker.release();
    }

    List<Object> stackTrace(ThreadReference thread) throws IncompatibleThreadStateException {
        List<Object> listed = new ArrayList<>();
        List<StackFrame> frames = thread.frames();
        for (int index = 0; index < frames.size() && listed.size() < MAX_FRAMES; index++) {
            Location location = frames.get(index).location();
            String file = code.fileOf(location);
            String className = location.declaringType().name();
            boolean isGenerated = code.keyOf(location.declaringType()) != null || className.contains("$$Lambda");
            if (file == null && (isGenerated || dialects.stream().anyMatch(one -> one.isRuntimeInternal(className)))) continue;
            listed.add(Json.object(
                "id", handle(frame(thread, index)),
                "name", Mirrors.simpleName(location.declaringType()) + "." + location.method().name(),
                "line", file == null ? 0 : location.lineNumber(),
                "column", file == null ? 0 : 1,
                "source", file == null ? null : Json.object("path", file)
            ));
        }
        return listed;
    }

    List<Object> scopes(int frameId) {
        Frame frame = lookUp(frameId, Frame.class);
        List<Object> scopes = new ArrayList<>();
        scopes.add(scope("Locals", limit -> show(frame.locals().entrySet(), frame.thread)));
        Map<String, Value> statics = new LinkedHashMap<>();
        for (Field field : frame.type().fields()) {
            if (field.isStatic() && !field.isSynthetic()) statics.put(field.name(), frame.type().getValue(field));
        }
        if (!statics.isEmpty()) scopes.add(scope("Static", limit -> show(statics.entrySet(), frame.thread)));
        return scopes;
    }

    List<Object> variables(int reference, int limit) throws Exception {
        return lookUp(reference, Listing.class).list(limit);
    }

    Object evaluate(String expression, int frameId) throws Exception {
        Frame frame = lookUp(frameId, Frame.class);
        Map<String, Value> locals = frame.locals();
        String name = expression.trim();
        Value value = locals.containsKey(name) ? locals.get(name) : frame.dialect.evaluate(expression, frame);
        return show(value, frame.thread);
    }

    boolean isTrue(String condition, ThreadReference thread) throws Exception {
        Frame frame = frame(thread, 0);
        return frame.dialect.isTrue(condition, frame);
    }

    /**
     * An exception that a `finally` block or a runtime throws again counts as uncaught only then, when the frame that
     * threw it is gone. So the text says where that was.
     */
    String thrown(ThreadReference thread, ObjectReference exception) {
        try {
            String text = invoker.textOf(thread, exception);
            for (Value element : ((ArrayReference) invoker.call(thread, exception, "getStackTrace", "()")).getValues()) {
                Value name = Mirrors.field(element, "java.lang.StackTraceElement", "declaringClass");
                var types = invoker.vm.classesByName(((StringReference) name).value());
                if (types.stream().anyMatch(type -> code.keyOf(type) != null)) {
                    return text + "\n  at " + invoker.textOf(thread, (ObjectReference) element);
                }
            }
            return text;
        } catch (Exception unreadable) {
            return Mirrors.summaryOf(exception);
        }
    }

    private Frame frame(ThreadReference thread, int index) throws IncompatibleThreadStateException {
        String file = code.fileOf(thread.frame(index).location());
        Dialect dialect = dialects.stream().filter(one -> one.reads(file == null ? "" : file)).findFirst().get();
        return new Frame(thread, index, file, dialect, invoker);
    }

    private Object scope(String name, Listing listing) {
        return Json.object("name", name, "variablesReference", handle(listing), "expensive", false);
    }

    private List<Object> show(Iterable<Map.Entry<String, Value>> variables, ThreadReference thread) throws Exception {
        List<Object> shown = new ArrayList<>();
        for (Map.Entry<String, Value> variable : variables) {
            Map<String, Object> one = show(variable.getValue(), thread);
            one.put("name", variable.getKey());
            shown.add(one);
        }
        return shown;
    }

    private Map<String, Object> show(Value value, ThreadReference thread) throws Exception {
        Values values = new Values(invoker, thread, dialects);
        Listing children = limit -> show(values.children((ObjectReference) value, limit), thread);
        return Json.object(
            "value", values.describe(value),
            "type", value == null ? null : Mirrors.simpleName(value.type()),
            "variablesReference", Values.hasChildren(value) ? handle(children) : 0
        );
    }

    private int handle(Object thing) {
        handles.put(++lastHandle, thing);
        return lastHandle;
    }

    private <T> T lookUp(int id, Class<T> kind) {
        if (kind.isInstance(handles.get(id))) return kind.cast(handles.get(id));
        throw new Refusal("The program has moved on since that was shown. Look it up again.");
    }
}
