import com.sun.tools.javac.main.DelegatingJavaFileManager;
import com.sun.tools.javac.main.Option;
import com.sun.tools.javac.parser.Scanner;
import com.sun.tools.javac.parser.ScannerFactory;
import com.sun.tools.javac.platform.PlatformDescription;
import com.sun.tools.javac.platform.PlatformUtils;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.Options;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import javax.tools.JavaFileManager;

/** Spares javac work that would take a third of the time for one file. */
final class Shortcuts {
    private static final String PLATFORM_OPTION = "--?(source|target|system|bootclasspath|boot-class-path|Xbootclasspath|extdirs|upgrade-module-path)([=:/].*)?";
    private static final Map<String, JavaFileManager> PLATFORMS = new HashMap<>();

    /** What to give javac, before `apply` does the rest. */
    final List<String> options;

    private String release;

    /** For `--release`, javac would index the JDK's archive of old versions each time. */
    Shortcuts(List<String> given) {
        options = new ArrayList<>(given);
        int at = options.indexOf("--release");
        if (at < 0 || at != options.lastIndexOf("--release") || at + 1 == options.size()) return;
        if (options.stream().anyMatch(word -> word.startsWith("--release=") || word.matches(PLATFORM_OPTION))) return;
        PlatformDescription platform = PlatformUtils.lookupPlatformDescription(options.get(at + 1));
        if (platform == null) return;
        release = options.remove(at + 1);
        options.remove(at);
        options.addAll(List.of("-source", platform.getSourceVersion(), "-target", platform.getTargetVersion()));
        PLATFORMS.computeIfAbsent(release, name -> platform.getFileManager());
    }

    /** A task with a listener would keep the text of each doc comment, which the javac program does only for those who read it. */
    void apply(Context context, BooleanSupplier runsProcessors) {
        if (release != null) {
            Options.instance(context).put(Option.RELEASE, release);
            DelegatingJavaFileManager.installReleaseFileManager(context, PLATFORMS.get(release), context.get(JavaFileManager.class));
        }
        if (options.stream().anyMatch(word -> word.startsWith("-Xplugin") || word.contains("doclint"))) return;
        Context.Factory<ScannerFactory> scanners = owner -> new ScannerFactory(owner) {
            @Override
            public Scanner newScanner(CharSequence input, boolean keepDocComments) {
                return super.newScanner(input, keepDocComments && runsProcessors.getAsBoolean());
            }
        };
        context.put(ScannerFactory.scannerFactoryKey, scanners);
    }
}
