import com.sun.jdi.Field;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.Value;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import shine.Refusal;

/** Java. An expression is parsed by javac, and evaluated on the program's values. */
final class JavaDialect implements Dialect {

    private static final String CAPTURED = "val$";
    private static final List<String> PRINTABLE = List.of(
        "java.lang.CharSequence",
        "java.lang.Number",
        "java.time.temporal.TemporalAccessor",
        "java.time.temporal.TemporalAmount",
        "java.nio.file.Path",
        "java.io.File",
        "java.net.URI",
        "java.util.Date",
        "java.util.UUID",
        "java.util.regex.Pattern"
    );

    private final Map<String, ExpressionTree> parsed = new HashMap<>();

    @Override
    public boolean reads(String file) {
        return true;
    }

    @Override
    public Value evaluate(String expression, Frame frame) throws Exception {
        if (!parsed.containsKey(expression)) parsed.put(expression, parse(expression));
        return new Evaluator(frame).value(parsed.get(expression));
    }

    /** An inner class keeps the variables that it captures in fields. */
    @Override
    public void restoreSourceVariables(Map<String, Value> locals, Frame frame) {
        ObjectReference self = (ObjectReference) locals.get("this");
        for (Field field : self == null ? List.<Field>of() : frame.type().fields()) {
            if (field.name().startsWith(CAPTURED)) {
                locals.putIfAbsent(field.name().substring(CAPTURED.length()), self.getValue(field));
            }
        }
    }

    @Override
    public List<String> printableTypes() {
        return PRINTABLE;
    }

    @Override
    public boolean isRuntimeInternal(String className) {
        return className.matches("(java\\.lang\\.(invoke|reflect)|(jdk\\.internal|sun)\\.reflect)\\..*");
    }

    private static ExpressionTree parse(String expression) throws IOException {
        JavaFileObject source = new SimpleJavaFileObject(URI.create("string:///E.java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return "class E { Object e = " + expression.replaceFirst(";\\s*$", "") + "\n; }";
            }
        };
        DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
        var javac = ToolProvider.getSystemJavaCompiler();
        var task = (JavacTask) javac.getTask(null, null, problems, null, null, List.of(source));
        var types = task.parse().iterator().next().getTypeDecls();
        if (!problems.getDiagnostics().isEmpty()) {
            throw new Refusal(
                "That is not a Java expression: " + problems.getDiagnostics().get(0).getMessage(Locale.ROOT)
            );
        }
        var members = ((ClassTree) types.get(0)).getMembers();
        if (types.size() > 1 || members.size() > 1) throw new Refusal("Give one expression at a time.");
        return ((VariableTree) members.get(0)).getInitializer();
    }
}
