import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.IncompatibleThreadStateException;
import com.sun.jdi.LocalVariable;
import com.sun.jdi.Location;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StackFrame;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.Value;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A call on a halted thread's stack. Unlike JDI's own, it stays valid when the debugger runs code in the program. */
final class Frame {

    private static final Pattern IMPORT = Pattern.compile(
        "(?m)(?:^|(?<=;))[ \\t]*import\\s+((?:static\\s+)?[\\p{L}\\p{N}_$.]+\\*?(?: +as +\\w+)?)"
    );

    final ThreadReference thread;
    final Location location;
    final Invoker invoker;
    final Dialect dialect;
    /** Null for a library's code. */
    final String file;

    private final int index;

    Frame(ThreadReference thread, int index, String file, Dialect dialect, Invoker invoker)
        throws IncompatibleThreadStateException {
        this.thread = thread;
        this.index = index;
        this.file = file;
        this.dialect = dialect;
        this.invoker = invoker;
        location = live().location();
    }

    StackFrame live() throws IncompatibleThreadStateException {
        return thread.frame(index);
    }

    ReferenceType type() {
        return location.declaringType();
    }

    /** `this`, and then the variables in the order of their declarations. */
    Map<String, Value> locals() throws Exception {
        Map<String, Value> locals = new LinkedHashMap<>();
        if (location.method().isNative()) return locals;
        StackFrame frame = live();
        if (frame.thisObject() != null) locals.put("this", frame.thisObject());
        try {
            List<LocalVariable> variables = new ArrayList<>(frame.visibleVariables());
            variables.sort(null);
            Map<LocalVariable, Value> values = frame.getValues(variables);
            for (LocalVariable variable : variables) locals.put(variable.name(), values.get(variable));
        } catch (AbsentInformationException unnamed) {
            List<Value> values = frame.getArgumentValues();
            for (int at = 0; at < values.size(); at++) locals.put("arg" + at, values.get(at));
        }
        dialect.restoreSourceVariables(locals, this);
        return locals;
    }

    /** What follows each `import` of the source. */
    List<String> imports() {
        try {
            String text = file == null ? "" : new String(Files.readAllBytes(Paths.get(file)), StandardCharsets.UTF_8);
            var found = IMPORT.matcher(text.replace("\uFEFF", "")).results();
            return found.map(match -> match.group(1)).collect(Collectors.toList());
        } catch (IOException gone) {
            return List.of();
        }
    }
}
