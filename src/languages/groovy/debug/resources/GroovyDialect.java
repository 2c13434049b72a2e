import com.sun.jdi.ArrayReference;
import com.sun.jdi.ArrayType;
import com.sun.jdi.Field;
import com.sun.jdi.Method;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StringReference;
import com.sun.jdi.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import shine.Refusal;

/** Groovy. An expression is compiled by the program's own Groovy, so it means what it would in the source. */
final class GroovyDialect implements Dialect {

    private static final String CLOSURE = "groovy.lang.Closure";
    private static final String SCRIPT = "groovy.lang.Script";
    /** The box of a variable that a closure shares. */
    private static final String REFERENCE = "groovy.lang.Reference";
    /** The first expression loads the whole compiler into the program. */
    private static final int MAX_COMPILE_SECONDS = 60;

    /** By their source. A breakpoint's condition is compiled once. */
    private final Map<String, ObjectReference> closures = new HashMap<>();

    @Override
    public boolean reads(String file) {
        return file.endsWith(".groovy");
    }

    @Override
    public Value evaluate(String expression, Frame frame) throws Exception {
        return run("{ ->\n" + expression + "\n}", "", frame);
    }

    @Override
    public boolean isTrue(String condition, Frame frame) throws Exception {
        return Operators.truth(run("{ ->\n" + condition + "\n}", " ? true : false", frame));
    }

    @Override
    public void restoreSourceVariables(Map<String, Value> locals, Frame frame) {
        Value self = locals.get("this");
        if (Mirrors.isA(self, CLOSURE)) {
            for (Field field : frame.type().fields()) {
                if (field.typeName().equals(REFERENCE)) {
                    locals.putIfAbsent(field.name(), ((ObjectReference) self).getValue(field));
                }
            }
            locals.put("this", Mirrors.field(self, CLOSURE, "thisObject"));
        }
        if (Mirrors.isA(locals.get("this"), SCRIPT)) {
            addBindingVariables(locals, Mirrors.field(locals.get("this"), SCRIPT, "binding"));
        }
        locals.keySet().removeIf(name -> !name.matches("[\\p{L}_][\\p{L}\\p{N}_$]*"));
        locals.replaceAll((name, value) ->
            Mirrors.isA(value, REFERENCE) ? Mirrors.field(value, REFERENCE, "value") : value
        );
    }

    @Override
    public List<String> printableTypes() {
        return List.of("groovy.lang.Range");
    }

    @Override
    public boolean isRuntimeInternal(String className) {
        return className.matches("(org\\.(codehaus|apache)\\.groovy|groovy\\.lang)\\..*");
    }

    /** A script's undeclared variables. Their map is read by its fields, which works after a pause too. */
    private static void addBindingVariables(Map<String, Value> locals, Value binding) {
        Value map = binding == null ? null : Mirrors.field(binding, "groovy.lang.Binding", "variables");
        Value entry = map == null ? null : Mirrors.field(map, "java.util.LinkedHashMap", "head");
        for (; entry != null; entry = Mirrors.field(entry, "java.util.LinkedHashMap$Entry", "after")) {
            Value key = Mirrors.field(entry, "java.util.HashMap$Node", "key");
            String name = key instanceof StringReference ? ((StringReference) key).value() : "";
            if (!locals.containsKey(name)) locals.put(name, Mirrors.field(entry, "java.util.HashMap$Node", "value"));
        }
    }

    /** Calls a closure that sees the frame's variables, and whose owner is the frame's object, class or closure. */
    private Value run(String closure, String after, Frame frame) throws Exception {
        Map<String, Value> locals = frame.locals();
        Value owner = frame.live().thisObject() == null ? frame.type().classObject() : frame.live().thisObject();
        List<Value> args = new ArrayList<>();
        args.add(owner);
        args.add(locals.containsKey("this") ? locals.remove("this") : owner);
        StringBuilder source = new StringBuilder(header(frame)).append("return { $owner, $self");
        for (Map.Entry<String, Value> local : locals.entrySet()) {
            // They are copies, so an assignment is refused rather than lost.
            source.append(", final ").append(local.getKey());
            args.add(frame.invoker.boxed(frame.thread, local.getValue()));
        }
        source.append(" -> def $body = " + closure + "\n$body.rehydrate($owner, $owner, $self).call()" + after + " }");
        try {
            ObjectReference compiled = compile(source.toString(), frame);
            ArrayReference array = frame.invoker.keep(
                ((ArrayType) frame.invoker.vm.classesByName("java.lang.Object[]").get(0)).newInstance(args.size())
            );
            array.setValues(args);
            return frame.invoker.call(frame.thread, compiled, "call", "([Ljava/lang/Object;)", array);
        } catch (Invoker.Thrown thrown) {
            throw new Refusal(explain(frame.invoker.textOf(frame.thread, thrown.exception)));
        }
    }

    private static String header(Frame frame) {
        String name = ProjectCode.packageOf(frame.type());
        StringBuilder header = new StringBuilder(name.isEmpty() ? "" : "package " + name + "\n");
        for (String imported : frame.imports()) header.append("import ").append(imported).append('\n');
        return header.toString();
    }

    private ObjectReference compile(String source, Frame frame) throws Exception {
        if (!closures.containsKey(source)) {
            ReferenceType eval = frame.invoker.load(frame.thread, "groovy.util.Eval", frame.type().classLoader());
            Method me = Invoker.method(eval, "me", "(Ljava/lang/String;)");
            List<Value> args = List.of(frame.invoker.text(source));
            Value closure = frame.invoker.call(frame.thread, eval, me, args, MAX_COMPILE_SECONDS);
            ((ObjectReference) closure).disableCollection();
            closures.put(source, (ObjectReference) closure);
        }
        return closures.get(source);
    }

    /** The compiler's places are in the text around the expression, so they are left out. */
    private static String explain(String error) {
        String[] lines = error.split("\\R");
        if (!lines[0].endsWith("startup failed:") || lines.length < 2) return lines[0];
        if (lines[1].contains("final")) return "The debugger cannot assign to a local variable in Groovy.";
        String problem = lines[1].replaceFirst("^Script\\d+\\.groovy: -?\\d+: ", "").replaceFirst(" @ line .*", "");
        return "That is not a Groovy expression" + (problem.startsWith("Unexpected input") ? "." : ": " + problem);
    }
}
