import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import shine.Json;
import shine.Refusal;
import shine.Request;

/** One call of groovyc, which hands Java sources to javac. It uses reflection, as each project brings its own Groovy. */
final class GroovyCall {
    private static final String JOINT = "org.codehaus.groovy.tools.javac.";
    private static final Map<Object, PluginLoader> COMPILERS = new HashMap<>();

    private final Request request;
    private final Report report;
    private final Map<String, Object> settings;
    private final ClassLoader compiler;

    private GroovyCall(Request request, Report report) throws IOException {
        this.request = request;
        this.report = report;
        settings = request.get("groovy");
        Object jars = settings.get("classPath");
        if (!COMPILERS.containsKey(jars)) COMPILERS.put(jars, new PluginLoader(files(jars), ClassLoader.getPlatformClassLoader()));
        compiler = COMPILERS.get(jars);
    }

    static void run(Request request, Libraries libraries, Report report) throws Exception {
        GroovyCall call = new GroovyCall(request, report);
        PluginLoader classPath = new PluginLoader(files(call.settings.get("compileClassPath")), call.compiler) {
            /** groovyc has no way to cancel, but it looks up classes all the time. */
            @Override
            public URL getResource(String name) {
                request.throwIfCancelled();
                return super.getResource(name);
            }
        };
        classPath.report = report;
        Thread.currentThread().setContextClassLoader(classPath);
        try {
            call.compile(classPath, libraries);
        } finally {
            Thread.currentThread().setContextClassLoader(ClassLoader.getSystemClassLoader());
            call.forgetClassesOf(classPath);
            classPath.discard();
        }
    }

    private void compile(ClassLoader classPath, Libraries libraries) throws Exception {
        Object configuration = configure();
        Object loader = create("groovy.lang.GroovyClassLoader", classPath, configuration);
        Object unit = create(JOINT + "JavaAwareCompilationUnit", configuration, loader);
        boolean[] javacFailed = {false};
        Object javac = implement(JOINT + "JavaCompiler", (self, method, args) -> {
            List<String> options = new ArrayList<>(request.strings("options"));
            options.addAll(List.of("-implicit:none", "-sourcepath", (String) settings.get("stubs")));
            List<String> sources = request.strings("files").stream().filter(file -> file.endsWith(".java")).collect(Collectors.toList());
            JavacCall.run(request, libraries, report, options, sources);
            javacFailed[0] = !report.ok;
            if (javacFailed[0]) throw new Refusal("javac failed");
            return null;
        });
        call(unit, "setCompilerFactory", implement(JOINT + "JavaCompilerFactory", (self, method, args) -> javac));
        call(unit, "addSources", (Object) files(request.get("files")).stream().map(File::getAbsoluteFile).toArray(File[]::new));
        try {
            call(unit, "compile");
            report.ok = true;
        } catch (InvocationTargetException failure) {
            report.ok = false;
            List<?> errors = (List<?>) call(call(unit, "getErrorCollector"), "getErrors");
            if (errors != null) for (Object error : errors) report.messages.add(describe(error));
            else if (!javacFailed[0] && !request.isCancelled()) throw failure;
        }
        for (Object made : (List<?>) call(unit, "getClasses")) {
            String name = ((String) call(made, "getName")).replace('.', File.separatorChar) + ".class";
            report.classes.add(List.of("", new File(request.<String>get("output"), name).getPath()));
        }
    }

    private Object configure() throws Exception {
        Object configuration = create("org.codehaus.groovy.control.CompilerConfiguration");
        call(configuration, "setTargetDirectory", request.<String>get("output"));
        call(configuration, "setTolerance", Integer.MAX_VALUE);
        if (settings.get("encoding") != null) call(configuration, "setSourceEncoding", settings.get("encoding"));
        if (settings.get("target") != null) call(configuration, "setTargetBytecode", settings.get("target"));
        if (settings.get("parameters").equals(true)) call(configuration, "setParameters", true);
        List<?> disabled = (List<?>) settings.get("disabledTransformations");
        if (disabled != null) call(configuration, "setDisabledGlobalASTTransformations", new HashSet<>(disabled));
        if (settings.get("configScript") != null) {
            call(compiler.loadClass("groovy.ui.GroovyMain"), "processConfigScripts", List.of(settings.get("configScript")), configuration);
        }
        call(configuration, "setJointCompilationOptions", Json.object("stubDir", new File((String) settings.get("stubs"))));
        return configuration;
    }

    private Map<String, Object> describe(Object error) throws Exception {
        StringWriter written = new StringWriter();
        call(error, "write", new PrintWriter(written));
        String text = written.toString().trim();
        Map<String, Object> message = Json.object("severity", "error", "text", text, "message", text);
        if (error.getClass().getSimpleName().equals("SyntaxErrorMessage")) {
            Object cause = call(error, "getCause");
            message.put("message", call(cause, "getOriginalMessage"));
            message.put("place", Json.object(
                    "file", String.valueOf(call(cause, "getSourceLocator")),
                    "line", Math.max(1, (Integer) call(cause, "getStartLine")),
                    "column", Math.max(1, (Integer) call(cause, "getStartColumn"))));
        }
        return message;
    }

    /** Groovy keeps a table of the classes that it has met, which would pin their loader. */
    private void forgetClassesOf(ClassLoader classPath) throws Exception {
        Class<?> table = compiler.loadClass("org.codehaus.groovy.reflection.ClassInfo");
        for (Object info : (Iterable<?>) table.getMethod("getAllClassInfo").invoke(null)) {
            Class<?> type = (Class<?>) table.getMethod("getTheClass").invoke(info);
            ClassLoader loader = type == null ? null : type.getClassLoader();
            while (loader != null && loader != classPath) loader = loader.getParent();
            if (loader != null) runtime().getMethod("removeClass", Class.class).invoke(null, type);
        }
    }

    private Class<?> runtime() throws ClassNotFoundException {
        return compiler.loadClass("org.codehaus.groovy.runtime.InvokerHelper");
    }

    private Object create(String type, Object... args) throws Exception {
        return runtime().getMethod("invokeConstructorOf", Class.class, Object.class).invoke(null, compiler.loadClass(type), args);
    }

    private Object call(Object target, String method, Object... args) throws Exception {
        return runtime().getMethod("invokeMethod", Object.class, String.class, Object.class).invoke(null, target, method, args);
    }

    private Object implement(String type, InvocationHandler handler) throws ClassNotFoundException {
        return Proxy.newProxyInstance(compiler, new Class<?>[] {compiler.loadClass(type)}, handler);
    }

    private static List<File> files(Object paths) {
        return ((List<?>) paths).stream().map(path -> new File((String) path)).collect(Collectors.toList());
    }
}
