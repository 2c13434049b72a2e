import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.PackageTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import shine.Json;
import shine.Request;

/** What a source declares and names, in the shape of `Outline` in `../dependents.ts`. */
final class Outline extends TreeScanner<Void, Void> {
    /** Bounds the memory that the trees take. */
    private static final int FILES_PER_TASK = 50;

    private final CompilationUnitTree unit;
    private final SourcePositions positions;
    private final CharSequence text;
    private final StringBuilder declarations = new StringBuilder();
    private final Set<String> types = new HashSet<>();
    private final Set<String> exposed = new HashSet<>();
    private final Set<String> used = new HashSet<>();
    private boolean inBody;
    private int copied;

    private Outline(CompilationUnitTree unit, SourcePositions positions) throws IOException {
        this.unit = unit;
        this.positions = positions;
        text = unit.getSourceFile().getCharContent(true);
    }

    /** In the order of the files, with null for one that does not parse. */
    static List<Object> readAll(Request request) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        List<String> names = request.strings("files");
        List<Object> outlines = new ArrayList<>();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(found -> {}, null, null)) {
            for (int at = 0; at < names.size(); at += FILES_PER_TASK) {
                request.throwIfCancelled();
                var sources = files.getJavaFileObjectsFromStrings(names.subList(at, Math.min(at + FILES_PER_TASK, names.size())));
                DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
                JavacTask task = (JavacTask) compiler.getTask(null, files, problems, request.strings("options"), null, sources);
                for (CompilationUnitTree unit : task.parse()) {
                    boolean broken = problems.getDiagnostics().stream()
                            .anyMatch(found -> found.getKind() == Diagnostic.Kind.ERROR && unit.getSourceFile().equals(found.getSource()));
                    outlines.add(broken ? null : of(task, unit));
                }
            }
        }
        return outlines;
    }

    static Map<String, Object> of(JavacTask task, CompilationUnitTree unit) throws IOException {
        return new Outline(unit, Trees.instance(task).getSourcePositions()).read();
    }

    private Map<String, Object> read() {
        scan(unit, null);
        for (ImportTree line : unit.getImports()) {
            String name = String.valueOf(line.getQualifiedIdentifier());
            List<String> parts = List.of(name.split("\\."));
            boolean isAll = name.endsWith(".*");
            if (isAll) used.add(name);
            (line.isStatic() || isAll || exposed.contains(parts.get(parts.size() - 1)) ? exposed : used).addAll(parts);
        }
        used.removeAll(exposed);
        byte[] bytes = declarations.append(text, copied, text.length()).toString().getBytes(StandardCharsets.UTF_8);
        return Json.object(
                "hash", UUID.nameUUIDFromBytes(bytes).toString(),
                "package", unit.getPackageName() == null ? "" : unit.getPackageName().toString(),
                "types", types, "exposed", String.join(" ", exposed), "used", String.join(" ", used));
    }

    @Override
    public Void visitImport(ImportTree line, Void nothing) {
        return null;
    }

    @Override
    public Void visitPackage(PackageTree line, Void nothing) {
        return scan(line.getAnnotations(), null);
    }

    @Override
    public Void visitClass(ClassTree type, Void nothing) {
        if (!inBody) types.add(type.getSimpleName().toString());
        addName(type.getSimpleName());
        return super.visitClass(type, null);
    }

    /** No block can be part of a constant or a signature. */
    @Override
    public Void visitBlock(BlockTree block, Void nothing) {
        if (inBody) return super.visitBlock(block, null);
        int start = (int) positions.getStartPosition(unit, block);
        int end = (int) positions.getEndPosition(unit, block);
        if (start >= copied && end > start) {
            declarations.append(text, copied, start).append(block.isStatic() ? "static {}" : "{}");
            copied = end;
        }
        inBody = true;
        super.visitBlock(block, null);
        inBody = false;
        return null;
    }

    @Override
    public Void visitIdentifier(IdentifierTree identifier, Void nothing) {
        addName(identifier.getName());
        return null;
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree select, Void nothing) {
        addName(select.getIdentifier());
        return super.visitMemberSelect(select, null);
    }

    private void addName(CharSequence name) {
        if (name.length() > 0) (inBody ? used : exposed).add(name.toString());
    }
}
