package shine.maven;

import static shine.maven.Reflect.list;
import static shine.maven.Reflect.text;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The size and time of each file in a module's folders of sources, resources and classes. */
final class Snapshot extends SimpleFileVisitor<Path> {

    private final Map<Path, String> stamps = new HashMap<>();

    Snapshot(Object project) throws Exception {
        Path base = Paths.get(text(project, "Basedir"));
        List<Object> folders = roots(project);
        folders.add(text(project, "Build.OutputDirectory"));
        folders.add(text(project, "Build.TestOutputDirectory"));
        for (String name : new String[] {"generated-sources", "generated-test-sources", "generated-resources"}) {
            folders.add(Paths.get(text(project, "Build.Directory"), name));
        }
        for (Object folder : folders) {
            Path path = base.resolve(folder.toString()).normalize();
            // The module's own folder is often named for the sake of one licence file.
            if (!base.startsWith(path)) Files.walkFileTree(path, this);
        }
    }

    /** The folders of sources and resources. Mojos add to them. */
    static List<Object> roots(Object project) throws Exception {
        List<Object> roots = list(project, "CompileSourceRoots");
        roots.addAll(list(project, "TestCompileSourceRoots"));
        for (Object resource : list(project, "Resources")) roots.add(text(resource, "Directory"));
        for (Object resource : list(project, "TestResources")) roots.add(text(resource, "Directory"));
        roots.removeIf(Objects::isNull);
        return roots;
    }

    List<Path> writtenSince(Snapshot before) {
        return stamps.keySet().stream().filter(file -> !stamps.get(file).equals(before.stamps.get(file))).collect(Collectors.toList());
    }

    boolean lacksFilesOf(Snapshot before) {
        return !stamps.keySet().containsAll(before.stamps.keySet());
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
        stamps.put(file, attributes.size() + " " + attributes.lastModifiedTime().toMillis());
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) {
        return FileVisitResult.CONTINUE;
    }
}
