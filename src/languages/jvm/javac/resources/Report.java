import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import shine.Json;

/** What a compilation did, in the shape of `Compiled` in `../resident.ts`. */
final class Report {
    boolean ok;
    boolean redeclared;
    Object processors;
    final List<Map<String, Object>> messages = new ArrayList<>();
    final List<Object> classes = new ArrayList<>();
    final Map<String, Object> outlines = new LinkedHashMap<>();

    /** What each held at first; null for one that was missing. */
    private final Map<Path, byte[]> opened = new LinkedHashMap<>();

    /** Notes a file that a processor or a plugin may read or write. */
    synchronized void open(Path file) {
        if (!opened.containsKey(file)) opened.put(file, read(file));
    }

    Object toJson(String printed, boolean leaks) {
        List<Object> files = new ArrayList<>();
        opened.forEach((file, before) -> {
            String use = Arrays.equals(before, read(file)) ? "read" : before == null ? "created" : "changed";
            files.add(List.of(file.toString(), use));
        });
        return Json.object(
                "ok", ok, "messages", messages, "printed", printed, "classes", classes,
                "files", files, "processors", processors, "outlines", outlines, "redeclared", redeclared, "leaks", leaks);
    }

    private static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException missing) {
            return null;
        }
    }
}
