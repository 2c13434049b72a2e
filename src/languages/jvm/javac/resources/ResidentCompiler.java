import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import shine.Json;
import shine.Request;
import shine.Rpc;

/** Keeps javac loaded. It holds no state: each request gets a new compiler task and file manager. */
public final class ResidentCompiler {
    private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();

    /** `../resident.ts` declares the requests. */
    public static void main(String[] args) throws IOException {
        Rpc.serve(request -> request.method.equals("outline") ? outline(request.get("text")) : compile(request));
    }

    /** A cancelled compilation is answered as a failed one, so that Shine learns which class files it wrote. */
    private static Object compile(Request request) throws IOException {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(printed, true, StandardCharsets.UTF_8);
        PrintWriter messages = new PrintWriter(stream, true, StandardCharsets.UTF_8);
        List<Object> classes = new ArrayList<>();
        Map<String, Object> result = Json.object("ok", false, "processed", false, "classes", classes);
        PrintStream log = System.err;
        // What annotation processors print belongs to the build's output.
        System.setOut(stream);
        System.setErr(stream);
        try (StandardJavaFileManager files = COMPILER.getStandardFileManager(null, null, null)) {
            var sources = files.getJavaFileObjectsFromStrings(request.strings("files"));
            JavacTask task = (JavacTask)
                    COMPILER.getTask(messages, recording(files, classes), null, request.strings("options"), null, sources);
            task.addTaskListener(new TaskListener() {
                @Override
                public void started(TaskEvent event) {
                    if (event.getKind() == TaskEvent.Kind.ANNOTATION_PROCESSING) result.put("processed", true);
                    request.throwIfCancelled();
                }
            });
            result.put("ok", task.call());
        } catch (RuntimeException error) {
            if (!request.isCancelled()) throw error;
        } finally {
            System.setOut(log);
            System.setErr(log);
        }
        messages.flush();
        result.put("messages", printed.toString(StandardCharsets.UTF_8));
        return result;
    }

    /** Adds each class file that is written to a list, as a pair with its source. */
    private static JavaFileManager recording(JavaFileManager files, List<Object> classes) {
        return new ForwardingJavaFileManager<JavaFileManager>(files) {
            @Override
            public JavaFileObject getJavaFileForOutput(
                    Location location, String name, JavaFileObject.Kind kind, FileObject source) throws IOException {
                JavaFileObject output = super.getJavaFileForOutput(location, name, kind, source);
                if (source != null && kind == JavaFileObject.Kind.CLASS) {
                    classes.add(List.of(source.getName(), Paths.get(output.toUri()).toString()));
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
