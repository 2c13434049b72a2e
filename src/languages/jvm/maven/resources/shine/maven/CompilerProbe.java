package shine.maven;

import static shine.maven.Reflect.call;
import static shine.maven.Reflect.get;
import static shine.maven.Reflect.list;
import static shine.maven.Reflect.proxy;
import static shine.maven.Reflect.read;
import static shine.maven.Reflect.write;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;

/** Lets a mojo of the compiler plugin work out javac's arguments, and stops it before it compiles or deletes anything. */
final class CompilerProbe {

    private CompilerProbe() {}

    static void describe(Object mojo, boolean isVersion4, Json found) throws Exception {
        for (String name : new String[] {"generatedSourcesDirectory", "generatedTestSourcesDirectory"}) {
            if (read(mojo, name) != null) found.with("generatedSources", read(mojo, name));
            write(mojo, name, null);
        }
        write(mojo, "skip", false);
        write(mojo, "skipMain", false);
        String log = isVersion4 ? "logger" : "log";
        write(mojo, log, proxy(Reflect.field(mojo, log).getType(), (self, method, args) -> method.getReturnType() == boolean.class ? false : null));
        if (isVersion4) describeVersion4(mojo, found);
        else describeVersion3(mojo, found);
    }

    private static void describeVersion3(Object mojo, Json found) throws Exception {
        List<Object> roots = list(read(mojo, "compileSourceRoots"));
        found.with("roots", list(roots));
        Object compiler = call(read(mojo, "compilerManager"), "getCompiler", read(mojo, "compilerId"));
        Class<?> compilerType = mojo.getClass().getClassLoader().loadClass("org.codehaus.plexus.compiler.Compiler");
        Object standIn = proxy(compilerType, (self, method, args) -> {
            // No class has this ending, so every source looks stale.
            if (method.getName().equals("getOutputFileEnding")) return ".none";
            if (!method.getName().matches("performCompile|compile")) return method.invoke(compiler, args);
            describeCall(compiler, args[0], found);
            throw new CancellationException();
        });
        write(mojo, "compilerManager", proxy(Reflect.field(mojo, "compilerManager").getType(), (self, method, args) -> standIn));
        write(mojo, "useIncrementalCompilation", false);
        // With one more source, a module that has none yet tells its arguments too.
        Path extra = Files.createTempFile(Files.createTempDirectory("shine"), "Extra", ".java");
        try {
            roots.add(extra.getParent().toString());
            write(mojo, "compileSourceRoots", roots);
            for (String name : new String[] {"includes", "testIncludes"}) {
                List<Object> includes = list(read(mojo, name));
                if (!includes.isEmpty() && includes.add(extra.getFileName().toString())) write(mojo, name, new HashSet<>(includes));
            }
            found.with("extraRoot", extra.getParent());
            call(mojo, "execute");
        } finally {
            Files.delete(extra);
            Files.delete(extra.getParent());
        }
    }

    private static void describeCall(Object compiler, Object configuration, Json found) throws Exception {
        List<Object> args = list(call(compiler, "createCommandLine", configuration));
        List<Object> sources = new ArrayList<>();
        for (Object file : list(configuration, "SourceFiles")) sources.add(((File) file).getAbsolutePath());
        args.removeAll(new HashSet<>(sources));
        if (!args.isEmpty()) found.with("args", args);
        if ((Boolean) call(configuration, "isFork")) found.with("executable", get(configuration, "Executable"));
    }

    private static void describeVersion4(Object mojo, Json found) throws Exception {
        Object compiler = call(mojo, "compiler");
        List<Object> args = list(read(call(mojo, "parseParameters", compiler), "options"));
        Object executor = call(mojo, "createExecutor", (Object) null);
        List<Object> roots = new ArrayList<>();
        // One call of this version can compile several modules, or for several releases, or patch a module for its tests.
        boolean isPlain = !((Boolean) read(executor, "hasModuleDeclaration") && mojo.getClass().getSimpleName().startsWith("Test"));
        for (Object folder : list(read(executor, "sourceDirectories"))) {
            roots.add(read(folder, "root"));
            isPlain &= read(executor, "outputDirectory").equals(read(folder, "outputDirectory"));
            isPlain &= list(read(folder, "includes")).isEmpty() && list(read(folder, "excludes")).isEmpty();
        }
        for (Map.Entry<?, ?> paths : ((Map<?, ?>) read(executor, "dependencies")).entrySet()) {
            args.addAll(list(call(paths.getKey(), "option", paths.getValue())));
        }
        args.addAll(Arrays.asList("-d", read(executor, "outputDirectory")));
        if (read(mojo, "encoding") != null) args.addAll(Arrays.asList("-encoding", read(mojo, "encoding")));
        // It leaves out the project's folders that do not exist yet.
        if (!isPlain || !list(read(mojo, "compileSourceRoots")).isEmpty()) found.with("roots", roots);
        if ((Boolean) read(mojo, "fork")) found.with("executable", read(mojo, "executable"));
        if (isPlain && read(executor, "dependencyResolution") != null) found.with("args", args);
    }
}
