import java.io.File;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.tools.DiagnosticListener;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** The open jars and loaded processors of one output folder. They are kept while its libraries stay the same. */
final class Libraries {
    private static final int MAX_KEPT = 8;
    private static final Map<String, Libraries> KEPT = new LinkedHashMap<>();

    PluginLoader plugins;
    boolean keepsPlugins;
    boolean keepsFiles;
    /** Hears of bytes that the sources' encoding cannot hold. */
    DiagnosticListener<JavaFileObject> listener;

    private final String stamp;
    private StandardJavaFileManager files;

    private Libraries(String stamp) {
        this.stamp = stamp;
    }

    static Libraries open(String output, String stamp) throws IOException {
        Libraries last = KEPT.remove(output);
        if (KEPT.size() >= MAX_KEPT) KEPT.remove(KEPT.keySet().iterator().next()).endCompilation();
        if (last != null && !last.stamp.equals(stamp)) last.endCompilation();
        Libraries libraries = last != null && last.stamp.equals(stamp) ? last : new Libraries(stamp);
        KEPT.put(output, libraries);
        return libraries;
    }

    StandardJavaFileManager files() {
        if (files == null) {
            files = ToolProvider.getSystemJavaCompiler().getStandardFileManager(found -> listener.report(found), null, null);
        }
        return files;
    }

    /** Closes whatever the compilation did not ask to keep. */
    void endCompilation() throws IOException {
        // On Windows nobody could replace a jar that stays open.
        if (File.separatorChar == '\\') keepsPlugins = keepsFiles = false;
        if (plugins != null) plugins.report = null;
        if (plugins != null && !keepsPlugins) plugins.discard();
        if (files != null && !keepsFiles) files.close();
        if (!keepsPlugins) plugins = null;
        if (!keepsFiles) files = null;
        keepsPlugins = keepsFiles = false;
        listener = null;
    }
}
