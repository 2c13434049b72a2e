import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/** Keeps memory flat. The JVM frees discarded class loaders only in a full collection, which it puts off for long. */
final class Memory {
    private static final int LOADERS_PER_COLLECTION = 8;
    private static final int MAX_LEAKED_LOADERS = 24;

    private static final List<WeakReference<ClassLoader>> DISCARDED = new ArrayList<>();
    private static int leaked;

    static void expectCollected(ClassLoader loader) {
        DISCARDED.add(new WeakReference<>(loader));
    }

    /** Gives true once the user's code has pinned so many loaders, as with a thread, that only a new JVM helps. */
    static boolean tidy() {
        if (DISCARDED.size() >= leaked + LOADERS_PER_COLLECTION) {
            System.gc();
            DISCARDED.removeIf(loader -> loader.get() == null);
            leaked = DISCARDED.size();
        }
        return leaked > MAX_LEAKED_LOADERS;
    }
}
