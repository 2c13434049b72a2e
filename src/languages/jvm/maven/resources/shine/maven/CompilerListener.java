package shine.maven;

import static shine.maven.Reflect.call;
import static shine.maven.Reflect.get;
import static shine.maven.Reflect.list;
import static shine.maven.Reflect.read;
import static shine.maven.Reflect.text;
import static shine.maven.Reflect.write;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.maven.execution.MojoExecutionEvent;
import org.apache.maven.execution.MojoExecutionListener;

/** Meets each mojo of the compiler plugin after Maven has configured it, and before it runs. */
public final class CompilerListener implements MojoExecutionListener {

    private static final ThreadLocal<Json> PROBED = new ThreadLocal<>();

    static boolean isCompiler(Object execution) throws Exception {
        return "maven-compiler-plugin".equals(get(execution, "ArtifactId")) && text(execution, "Goal").matches("compile|testCompile");
    }

    /** Has Maven configure a spare mojo, and asks that how it would call javac. So it does not matter what is up to date. */
    static Json probe(Object session, Object execution) throws Exception {
        Json found = new Json();
        PROBED.set(found);
        try {
            call(Extension.lookup("plugin.BuildPluginManager"), "executeMojo", session, execution);
        } catch (Exception stopped) {
            // Every probe ends so. A fault of the build shows when the real mojo runs.
        } finally {
            PROBED.remove();
        }
        return found;
    }

    public void beforeMojoExecution(MojoExecutionEvent event) {
        Json found = PROBED.get();
        try {
            if (!isCompiler(get(event, "Execution"))) return;
            Object wrapped = read(get(event, "Mojo"), "mojoV4");
            Object mojo = wrapped == null ? get(event, "Mojo") : wrapped;
            askForAllMessages(mojo, event, found == null);
            if (found != null) CompilerProbe.describe(mojo, wrapped != null, found.with("toolchain", toolchain(event)));
        } catch (Exception | LinkageError unknownPlugin) {
            // Without arguments in the report, only Maven compiles this module.
        }
        if (found != null) throw new CancellationException();
    }

    public void afterMojoExecutionSuccess(MojoExecutionEvent event) {}

    public void afterExecutionFailure(MojoExecutionEvent event) {}

    /** The `java` that the toolchains plugin chose for the module, or null. Maven 4 tells it only within a mojo. */
    private static Object toolchain(Object event) throws Exception {
        Object chosen = call(Extension.lookup("toolchain.ToolchainManager"), "getToolchainFromBuildContext", "jdk", get(event, "Session"));
        return chosen == null ? null : call(chosen, "findTool", "java");
    }

    /** Changes what javac reports, but never whether it succeeds. */
    private static void askForAllMessages(Object mojo, Object event, boolean isReal) throws Exception {
        Object id = read(mojo, "compilerId");
        if (id != null && !id.equals("javac")) return;
        Object configuration = get(event, "Execution.Configuration");
        boolean isStrict = Boolean.TRUE.equals(read(mojo, "failOnWarning")) || configuration.toString().contains("Werror");
        for (String name : new String[] {"showWarnings", "showDeprecation"}) {
            String property = "maven.compiler." + name;
            boolean isSet = !("${" + property + "}").equals(get(call(configuration, "getChild", name), "Value"))
                    || call(get(event, "Project.Properties"), "getProperty", property) != null;
            if (!isStrict && !isSet) write(mojo, name, true);
        }
        if (!isReal) return;
        List<Object> args = list(read(mojo, "compilerArgs"));
        if (!configuration.toString().contains("Xmaxerrs")) args.addAll(Arrays.asList("-Xmaxerrs", "1000000"));
        // The plugin reads the messages of a javac that it starts, and only knows English well.
        boolean forks = (Boolean) read(mojo, "fork") || read(mojo, "jdkToolchain") != null || toolchain(event) != null;
        if (forks) args.add("-J-Duser.language=en");
        write(mojo, "compilerArgs", args);
    }
}
