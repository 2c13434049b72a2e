import com.sun.jdi.IncompatibleThreadStateException;
import com.sun.jdi.ObjectCollectedException;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VMDisconnectedException;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.ExceptionEvent;
import com.sun.jdi.event.LocatableEvent;
import com.sun.jdi.event.VMStartEvent;
import com.sun.jdi.request.EventRequest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import shine.Json;
import shine.Refusal;
import shine.Rpc;

/** Decides when the program halts and when it runs. Requests and events take turns on the worker thread. */
final class Session {

    /** The status of a program that SIGTERM ended. */
    private static final int TERMINATED = 143;

    final ProjectCode code;
    final Inspector inspector;

    private final VirtualMachine vm;
    private final Invoker invoker;
    private final Breakpoints breakpoints;
    private final EventRequest uncaught;
    /** Events of other threads that came just as the program halted. They are handled when it resumes. */
    private final Queue<EventSet> waiting = new ArrayDeque<>();
    /** Every thread that was ever named. JDI's list of them leaves out the virtual ones. */
    private final Map<Long, ThreadReference> known = new HashMap<>();
    private volatile boolean started;
    private volatile ThreadReference halted;
    private Step step;

    Session(VirtualMachine vm, List<Dialect> dialects) throws InterruptedException {
        this.vm = vm;
        code = new ProjectCode(vm);
        invoker = new Invoker(vm);
        inspector = new Inspector(code, invoker, dialects);
        breakpoints = new Breakpoints(vm.eventRequestManager(), code);
        uncaught = vm.eventRequestManager().createExceptionRequest(null, false, true);
        uncaught.setSuspendPolicy(EventRequest.SUSPEND_EVENT_THREAD);
        // A JVM that is resumed before it has reported its start stays halted.
        while (!(vm.eventQueue().remove().eventIterator().next() instanceof VMStartEvent)) continue;
        new Thread(this::readEvents).start();
        Runtime.getRuntime().addShutdownHook(new Thread(this::endIfHalted));
    }

    /** `conditions` are by line number. That of a plain breakpoint is empty. */
    void setBreakpoints(String key, String file, Map<String, String> conditions) {
        if (code.add(key, file)) {
            code.watch();
            code.registerLoaded(key);
        }
        breakpoints.replace(key, conditions);
    }

    void stopOnUncaught(boolean enabled) {
        uncaught.setEnabled(enabled);
    }

    void start() {
        started = true;
        vm.resume();
    }

    void resume(String motion, long threadId) throws IncompatibleThreadStateException {
        if (halted == null) throw new Refusal("The program is running.");
        if (!motion.equals("continue")) step = new Step(motion, thread(threadId), code);
        halted = null;
        inspector.clear();
        vm.resume();
        while (!waiting.isEmpty()) {
            EventSet events = waiting.remove();
            Rpc.WORKER.execute(() -> handle(events));
        }
    }

    /** Shows the thread that was asked for if it is in the project's code, else one that is. */
    void pause(long threadId) throws IncompatibleThreadStateException {
        if (halted != null) return;
        vm.suspend();
        List<ThreadReference> threads = new ArrayList<>(vm.allThreads());
        if (known.containsKey(threadId) && threads.remove(known.get(threadId))) threads.add(0, known.get(threadId));
        ThreadReference shown = null;
        for (ThreadReference thread : threads) if (shown == null && !code.stack(thread).isEmpty()) shown = thread;
        halt(shown == null ? threads.get(0) : shown, "pause", null);
    }

    /** The JVM's own threads, which are in the outermost group, are left out. */
    List<Object> threads() {
        List<ThreadReference> threads = new ArrayList<>(vm.allThreads());
        threads.removeAll(vm.topLevelThreadGroups().get(0).threads());
        if (halted != null && !threads.contains(halted)) threads.add(halted);
        List<Object> listed = new ArrayList<>();
        for (ThreadReference thread : threads) {
            try {
                String name = thread.name();
                known.put(thread.uniqueID(), thread);
                if (name.equals("Common-Cleaner")) continue;
                listed.add(Json.object("id", thread.uniqueID(), "name", name.isEmpty() ? "unnamed" : name));
            } catch (ObjectCollectedException ended) {
                // It ended meanwhile.
            }
        }
        return listed;
    }

    ThreadReference thread(long id) {
        if (!known.containsKey(id)) throw new Refusal("There is no thread " + id + ".");
        return known.get(id);
    }

    /** A halted JVM hears no signal, and would run on once its debugger is gone. */
    private void endIfHalted() {
        try {
            if (halted != null || !started) vm.exit(TERMINATED);
        } catch (VMDisconnectedException ended) {
            // It is gone already.
        }
    }

    private void readEvents() {
        try {
            while (true) {
                EventSet events = vm.eventQueue().remove();
                // The worker waits for the evaluation that caused these, so they cannot wait for the worker.
                if (invoker.whileCalling(() -> passDuringCall(events))) continue;
                Rpc.WORKER.execute(() -> handle(events));
            }
        } catch (InterruptedException | VMDisconnectedException ended) {
            // Shine sees the program end, and then ends this one.
        }
    }

    /** A call from the debugger stops at no breakpoint. */
    private boolean passDuringCall(EventSet events) {
        Event first = events.eventIterator().next();
        if (first instanceof LocatableEvent && !invoker.runsOn(((LocatableEvent) first).thread())) return false;
        registerClasses(events);
        events.resume();
        return true;
    }

    private void registerClasses(EventSet events) {
        for (Event event : events) {
            if (!(event instanceof ClassPrepareEvent)) continue;
            var type = ((ClassPrepareEvent) event).referenceType();
            if (!code.register(type)) continue;
            breakpoints.bind(type);
            if (step != null) step.loaded(type);
        }
    }

    private void handle(EventSet events) {
        try {
            if (events.eventIterator().next() instanceof LocatableEvent) {
                if (halted != null) {
                    waiting.add(events);
                    return;
                }
                stopIfWanted(events);
            }
            registerClasses(events);
            events.resume();
        } catch (VMDisconnectedException ended) {
            // As above.
        } catch (IncompatibleThreadStateException | RuntimeException error) {
            Rpc.notify("failed", "text", Bridge.explain(error));
        }
    }

    /** The events of a set are of one thread at one place. */
    private void stopIfWanted(EventSet events) throws IncompatibleThreadStateException {
        ThreadReference thread = null;
        String reason = null;
        String text = null;
        for (Event each : events) {
            LocatableEvent event = (LocatableEvent) each;
            if (event.request() == null || !event.request().isEnabled()) continue;
            thread = event.thread();
            String condition = Breakpoints.conditionOf(event.request());
            if (event instanceof ExceptionEvent && !code.stack(thread).isEmpty()) {
                reason = "exception";
                text = "Uncaught " + inspector.thrown(thread, ((ExceptionEvent) event).exception());
            } else if (condition != null) {
                try {
                    if (condition.isEmpty() || inspector.isTrue(condition, thread)) reason = "breakpoint";
                } catch (Exception error) {
                    reason = "breakpoint";
                    text = "The condition " + condition + " failed: " + Bridge.explain(error);
                }
            } else if (reason == null && step != null && step.endsAt(event)) reason = "step";
        }
        inspector.clear();
        if (reason == null) return;
        vm.suspend();
        halt(thread, reason, text);
    }

    private void halt(ThreadReference thread, String reason, String text) {
        if (step != null) step.cancel();
        step = null;
        halted = thread;
        known.put(thread.uniqueID(), thread);
        Rpc.notify("stopped", "reason", reason, "threadId", thread.uniqueID(), "text", text);
    }
}
