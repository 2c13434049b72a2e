import com.sun.jdi.Field;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.ReferenceType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds what a name means in a frame of Java code. */
final class Names {

    private static final String STATIC = "static ";

    private final Frame frame;

    Names(Frame frame) {
        this.frame = frame;
    }

    /** The object or type that has such a member: this, the objects and classes around it, or a static import. */
    Object ownerOf(String member, Predicate<ReferenceType> has) throws Exception {
        for (ObjectReference self = frame.live().thisObject(); self != null; self = outerOf(self)) {
            if (has.test(self.referenceType())) return self;
        }
        for (String name : enclosingClasses()) {
            ReferenceType type = type(name);
            if (type != null && has.test(type)) return type;
        }
        for (String imported : frame.imports()) {
            if (!imported.startsWith(STATIC) || !(imported.endsWith("." + member) || imported.endsWith(".*"))) continue;
            ReferenceType type = qualified(imported.substring(STATIC.length(), imported.lastIndexOf('.')).trim());
            if (type != null && has.test(type)) return type;
        }
        return null;
    }

    /** The class that a simple name means. Null if there is none. */
    ReferenceType simple(String name) throws Exception {
        List<String> candidates = new ArrayList<>();
        for (String outer : enclosingClasses()) candidates.add(outer + "$" + name);
        List<String> imports = frame.imports();
        for (String imported : imports) if (imported.endsWith("." + name)) candidates.add(imported);
        String own = ProjectCode.packageOf(frame.type());
        candidates.add(own.isEmpty() ? name : own + "." + name);
        candidates.add("java.lang." + name);
        for (String imported : imports) if (imported.endsWith("*")) candidates.add(imported.replace("*", name));
        candidates.replaceAll(candidate -> binaryName(candidate.replace(STATIC, "").trim()));
        // Loaded classes are found without running code, which a paused thread cannot.
        for (String candidate : candidates) if (loaded(candidate) != null) return loaded(candidate);
        if (Character.isLowerCase(name.charAt(0))) return null;
        for (String candidate : candidates) if (type(candidate) != null) return type(candidate);
        return null;
    }

    ReferenceType qualified(String name) throws Exception {
        return type(binaryName(name));
    }

    /** By convention, what follows a name with a capital is a nested class. */
    private static String binaryName(String name) {
        String binary = name.replaceFirst("(?<=^|\\.)(\\p{Lu}[^.]*)\\.", "$1\\$");
        return binary.equals(name) ? name : binaryName(binary);
    }

    private ReferenceType type(String name) throws Exception {
        ReferenceType type = loaded(name);
        return type != null ? type : frame.invoker.load(frame.thread, name, frame.type().classLoader());
    }

    private ReferenceType loaded(String name) {
        if (name.equals(frame.type().name())) return frame.type();
        return frame.invoker.vm.classesByName(name).stream().filter(ReferenceType::isPrepared).findFirst().orElse(null);
    }

    private List<String> enclosingClasses() {
        List<String> names = new ArrayList<>();
        String name = frame.type().name();
        for (; !name.isEmpty(); name = name.substring(0, Math.max(0, name.lastIndexOf('$')))) names.add(name);
        return names;
    }

    private static ObjectReference outerOf(ObjectReference inner) {
        for (Field field : inner.referenceType().fields()) {
            if (field.name().startsWith("this$")) return (ObjectReference) inner.getValue(field);
        }
        return null;
    }
}
