import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * Keeps javac loaded. It holds no state: each request gets a new compiler task and file manager.
 *
 * <p>A request and its reply are one line each, of Base64 fields with a blank between them:
 *
 * <pre>
 * outline TEXT                   the text without the bodies of its methods
 * compile COUNT OPTION... FILE...  ok|failed, processed|plain, the messages, then pairs of a source and a class file
 * </pre>
 */
public final class ResidentCompiler {
    private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
    private static final String REPLY_MARK = "reply ";

    public static void main(String[] args) throws IOException {
        PrintStream replies = System.out;
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            List<String> fields = new ArrayList<>();
            for (String field : line.split(" ", -1)) {
                fields.add(new String(Base64.getDecoder().decode(field), StandardCharsets.UTF_8));
            }
            List<String> reply = fields.get(0).equals("outline") ? List.of(outline(fields.get(1))) : compile(fields);
            List<String> encoded = new ArrayList<>();
            for (String field : reply) {
                encoded.add(Base64.getEncoder().encodeToString(field.getBytes(StandardCharsets.UTF_8)));
            }
            replies.println(REPLY_MARK + String.join(" ", encoded));
            replies.flush();
        }
        // A thread of an annotation processor must not keep this JVM alive.
        System.exit(0);
    }

    private static List<String> compile(List<String> fields) throws IOException {
        int firstFile = 2 + Integer.parseInt(fields.get(1));
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(printed, true, StandardCharsets.UTF_8);
        PrintWriter messages = new PrintWriter(stream, true, StandardCharsets.UTF_8);
        // What annotation processors print belongs to the build's output.
        System.setOut(stream);
        System.setErr(stream);
        List<String> reply = new ArrayList<>(List.of("failed", "plain", ""));
        try (StandardJavaFileManager files = COMPILER.getStandardFileManager(null, null, null)) {
            JavacTask task = (JavacTask) COMPILER.getTask(
                    messages,
                    recording(files, reply),
                    null,
                    fields.subList(2, firstFile),
                    null,
                    files.getJavaFileObjectsFromStrings(fields.subList(firstFile, fields.size())));
            task.addTaskListener(new TaskListener() {
                @Override
                public void started(TaskEvent event) {
                    if (event.getKind() == TaskEvent.Kind.ANNOTATION_PROCESSING) reply.set(1, "processed");
                }
            });
            if (task.call()) reply.set(0, "ok");
        }
        messages.flush();
        reply.set(2, printed.toString(StandardCharsets.UTF_8));
        return reply;
    }

    /** Adds each class file that is written to a list, after its source. */
    private static JavaFileManager recording(JavaFileManager files, List<String> pairs) {
        return new ForwardingJavaFileManager<JavaFileManager>(files) {
            @Override
            public JavaFileObject getJavaFileForOutput(
                    Location location, String name, JavaFileObject.Kind kind, FileObject source) throws IOException {
                JavaFileObject output = super.getJavaFileForOutput(location, name, kind, source);
                if (source != null && kind == JavaFileObject.Kind.CLASS) {
                    pairs.add(source.getName());
                    pairs.add(Paths.get(output.toUri()).toString());
                }
                return output;
            }
        };
    }

    /** All of a source that another file can depend on. A text that does not parse is its own outline. */
    private static String outline(String text) throws IOException {
        JavaFileObject source = new SimpleJavaFileObject(URI.create("text:/Source.java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return text;
            }
        };
        // The parser only records where trees end when it has a listener.
        DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
        try (StandardJavaFileManager files = COMPILER.getStandardFileManager(null, null, null)) {
            JavacTask task = (JavacTask) COMPILER.getTask(null, files, problems, List.of("-proc:none"), null, List.of(source));
            CompilationUnitTree unit = task.parse().iterator().next();
            if (!problems.getDiagnostics().isEmpty()) return text;
            SourcePositions positions = Trees.instance(task).getSourcePositions();
            StringBuilder kept = new StringBuilder();
            int[] from = {0};
            new TreeScanner<Void, Void>() {
                @Override
                public Void visitMethod(MethodTree method, Void nothing) {
                    if (method.getBody() == null) return null;
                    kept.append(text, from[0], (int) positions.getStartPosition(unit, method.getBody())).append("{}");
                    from[0] = (int) positions.getEndPosition(unit, method.getBody());
                    return null;
                }
            }.scan(unit, null);
            return kept.append(text, from[0], text.length()).toString();
        }
    }
}
