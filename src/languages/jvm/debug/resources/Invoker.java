import com.sun.jdi.ClassLoaderReference;
import com.sun.jdi.ClassNotLoadedException;
import com.sun.jdi.ClassObjectReference;
import com.sun.jdi.ClassType;
import com.sun.jdi.IncompatibleThreadStateException;
import com.sun.jdi.InterfaceType;
import com.sun.jdi.InvocationException;
import com.sun.jdi.Method;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.PrimitiveValue;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StringReference;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.Value;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.request.EventRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import shine.Refusal;

/** Runs methods inside the halted program, on one of its threads. */
final class Invoker {

    static final int MAX_SECONDS = 10;

    private static final int ALONE = ObjectReference.INVOKE_SINGLE_THREADED;

    final VirtualMachine vm;

    private final ExecutorService pool = Executors.newSingleThreadExecutor();
    private final List<ObjectReference> kept = new ArrayList<>();
    /** What is thrown into a call that takes too long, by thread, for this stop. */
    private final Map<ThreadReference, ObjectReference> interruptions = new HashMap<>();
    private final Set<Method> silentlyWatched = new HashSet<>();
    private ThreadReference busy;

    /** The called code threw. */
    static final class Thrown extends Refusal {

        private static final long serialVersionUID = 1;

        final transient ObjectReference exception;

        Thrown(ObjectReference exception) {
            super(Mirrors.summaryOf(exception));
            this.exception = exception;
        }
    }

    Invoker(VirtualMachine vm) {
        this.vm = vm;
    }

    /** Does the work if a call is under way, which then cannot return meanwhile. */
    synchronized boolean whileCalling(BooleanSupplier work) {
        return busy != null && work.getAsBoolean();
    }

    synchronized boolean runsOn(ThreadReference thread) {
        return thread.equals(busy);
    }

    /** `target` is an object or a type. `signature` is the start of the JVM's, such as `(I)`. */
    Value call(ThreadReference thread, Object target, String name, String signature, Value... args) throws Exception {
        return call(thread, target, method(target, name, signature), Arrays.asList(args), MAX_SECONDS);
    }

    static Method method(Object target, String name, String signature) {
        return Mirrors.typeOf(target)
            .methodsByName(name)
            .stream()
            .filter(method -> method.signature().startsWith(signature))
            .findFirst()
            .orElseThrow(() -> new Refusal(Mirrors.typeOf(target).name() + " has no method " + name + "."));
    }

    Value call(ThreadReference thread, Object target, Method method, List<Value> args, int seconds) throws Exception {
        if (!interruptions.containsKey(thread)) interruptions.put(thread, newInterruption(thread));
        Callable<Value> invocation = () -> {
            if (method.isConstructor()) return ((ClassType) target).newInstance(thread, method, args, ALONE);
            if (!method.isStatic()) return ((ObjectReference) target).invokeMethod(thread, method, args, ALONE);
            ReferenceType owner = method.declaringType();
            if (owner instanceof ClassType) return ((ClassType) owner).invokeMethod(thread, method, args, ALONE);
            return ((InterfaceType) owner).invokeMethod(thread, method, args, ALONE);
        };
        // JDI checks each argument against its parameter's type, which the method's loader may not have seen yet.
        for (int loaded = 0; ; loaded++) {
            try {
                return run(thread, invocation, seconds);
            } catch (ClassNotLoadedException missing) {
                if (loaded > args.size()) throw missing;
                load(thread, missing.className(), method.declaringType().classLoader());
            }
        }
    }

    /** Null if the loader finds no such class. */
    ReferenceType load(ThreadReference thread, String name, ClassLoaderReference loader) throws Exception {
        try {
            ReferenceType classes = vm.classesByName("java.lang.Class").get(0);
            Value[] args = { text(name), vm.mirrorOf(true), loader };
            Value found = call(thread, classes, "forName", "(Ljava/lang/String;Z", args);
            return ((ClassObjectReference) found).reflectedType();
        } catch (Thrown absent) {
            return null;
        }
    }

    Value boxed(ThreadReference thread, Value value) throws Exception {
        if (!(value instanceof PrimitiveValue)) return value;
        String signature = value.type().signature();
        ReferenceType box = vm.classesByName(Mirrors.BOXES.get(signature)).get(0);
        return call(thread, box, "valueOf", "(" + signature + ")", value);
    }

    StringReference text(String text) {
        return keep(vm.mirrorOf(text));
    }

    String textOf(ThreadReference thread, ObjectReference object) throws Exception {
        Value text = object instanceof StringReference ? object : call(thread, object, "toString", "()");
        return text == null ? "null" : ((StringReference) text).value();
    }

    /** Nothing in the program refers to what the debugger made, so it would be collected during the next call. */
    <T extends Value> T keep(T value) {
        if (value instanceof ObjectReference) {
            ((ObjectReference) value).disableCollection();
            kept.add((ObjectReference) value);
        }
        return value;
    }

    void release() {
        kept.forEach(ObjectReference::enableCollection);
        kept.clear();
        interruptions.clear();
    }

    private ObjectReference newInterruption(ThreadReference thread) throws Exception {
        ClassType error = (ClassType) vm.classesByName("java.lang.Error").get(0);
        Method constructor = withSilentBreakpoint(method(error, "<init>", "()"));
        Callable<Value> creation = () -> error.newInstance(thread, constructor, List.of(), ALONE);
        return (ObjectReference) run(thread, creation, Integer.MAX_VALUE);
    }

    /**
     * The JVM delays throwing into a thread, and interrupting it, until one of that thread's events ends. The event
     * that halted it only ends on resuming. So the method gets a breakpoint that is never reported, to cause an event.
     */
    private Method withSilentBreakpoint(Method method) {
        if (silentlyWatched.add(method)) {
            EventRequest request = vm.eventRequestManager().createBreakpointRequest(method.location());
            request.addCountFilter(Integer.MAX_VALUE);
            ProjectCode.enable(request);
        }
        return method;
    }

    private Value run(ThreadReference thread, Callable<Value> invocation, int seconds) throws Exception {
        // The JVM would wait for ever for a thread that is halted twice, as one is whose own stop has yet to be shown.
        if (thread.suspendCount() > 1) throw notCallable();
        setBusy(thread);
        Future<Value> result = pool.submit(invocation);
        try {
            return keep(result.get(seconds, TimeUnit.SECONDS));
        } catch (TimeoutException late) {
            abandon(thread, result);
            throw new Refusal("The evaluation took more than " + seconds + " seconds, and was ended.");
        } catch (ExecutionException failed) {
            Throwable cause = failed.getCause();
            if (cause instanceof InvocationException) throw new Thrown(keep(((InvocationException) cause).exception()));
            throw cause instanceof IncompatibleThreadStateException ? notCallable() : (Exception) cause;
        } finally {
            setBusy(null);
        }
    }

    /** The other threads run until the call is over, since it may be waiting for a lock that one of them holds. */
    private void abandon(ThreadReference thread, Future<Value> result) throws Exception {
        List<ThreadReference> others = new ArrayList<>(vm.allThreads());
        others.removeIf(other -> other.equals(thread) || !other.isSuspended());
        others.forEach(this::keep);
        thread.stop(interruptions.get(thread));
        others.forEach(ThreadReference::resume);
        try {
            result.get();
        } catch (ExecutionException interrupted) {
            // As was meant.
        } finally {
            others.forEach(ThreadReference::suspend);
        }
        // Throwing into a thread interrupts it too, which would end the program's next sleep.
        ReferenceType threads = vm.classesByName("java.lang.Thread").get(0);
        call(thread, threads, withSilentBreakpoint(method(threads, "interrupted", "()")), List.of(), Integer.MAX_VALUE);
    }

    private synchronized void setBusy(ThreadReference thread) {
        busy = thread;
    }

    private static Refusal notCallable() {
        return new Refusal("The JVM runs code only in a thread that a breakpoint or a step has halted. Step once.");
    }
}
