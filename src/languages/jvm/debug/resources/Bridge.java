import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.Bootstrap;
import com.sun.jdi.IncompatibleThreadStateException;
import com.sun.jdi.ObjectCollectedException;
import com.sun.jdi.VMDisconnectedException;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.ListeningConnector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import shine.Refusal;
import shine.Request;
import shine.Rpc;

/**
 * Debugs one JVM for Shine, through the JDK's debug interface (JDI). Its arguments name the classes of further
 * dialects, and `../debuggee.ts` makes the requests.
 */
final class Bridge {

    private static final String LOOPBACK = "127.0.0.1";

    private final List<Dialect> dialects = new ArrayList<>();
    private final ListeningConnector connector = Bootstrap.virtualMachineManager().listeningConnectors().stream()
        .filter(candidate -> candidate.name().equals("com.sun.jdi.SocketListen"))
        .findFirst()
        .orElseThrow();
    private final Map<String, Connector.Argument> options = connector.defaultArguments();
    private Session session;

    public static void main(String[] args) throws Exception {
        Bridge bridge = new Bridge();
        for (String name : args) bridge.dialects.add((Dialect) Class.forName(name).getDeclaredConstructor().newInstance());
        bridge.dialects.add(new JavaDialect());
        Rpc.serve(request -> {
            try {
                return bridge.answer(request);
            } catch (Exception error) {
                throw new Refusal(explain(error));
            }
        });
    }

    private Object answer(Request request) throws Exception {
        switch (request.method) {
            case "listen":
                return listen();
            case "accept":
                session = new Session(accept(), dialects);
                request.<Map<String, String>>get("sources").forEach(session.code::add);
                session.code.watch();
                return null;
            case "setBreakpoints":
                session.setBreakpoints(request.get("key"), request.get("file"), request.get("conditions"));
                return null;
            case "stopOnUncaught":
                session.stopOnUncaught(request.get("enabled"));
                return null;
            case "start":
                session.start();
                return null;
            case "resume":
                session.resume(request.get("motion"), request.integer("threadId"));
                return null;
            case "pause":
                session.pause(request.integer("threadId"));
                return null;
            case "threads":
                return session.threads();
            case "stackTrace":
                return session.inspector.stackTrace(session.thread(request.integer("threadId")));
            case "scopes":
                return session.inspector.scopes(request.integer("frameId"));
            case "variables":
                return session.inspector.variables(request.integer("reference"), request.integer("limit"));
            case "evaluate":
                return session.inspector.evaluate(request.get("expression"), request.integer("frameId"));
            default:
                throw new Refusal("Unknown request " + request.method);
        }
    }

    /** Gives the address. The program connects to the debugger, so that it never listens for commands itself. */
    private String listen() throws Exception {
        options.get("localAddress").setValue(LOOPBACK);
        options.get("port").setValue("0");
        String address = connector.startListening(options);
        return LOOPBACK + address.substring(address.lastIndexOf(':'));
    }

    /** Takes one connection, and closes the port. */
    private VirtualMachine accept() throws Exception {
        try {
            return connector.accept(options);
        } finally {
            connector.stopListening(options);
        }
    }

    /** The message to show for an error. */
    static String explain(Exception error) {
        if (error instanceof Refusal) return error.getMessage();
        if (error instanceof VMDisconnectedException) return "The program has ended.";
        if (error instanceof ObjectCollectedException) return "That object no longer exists.";
        if (error instanceof IncompatibleThreadStateException) return "That thread is not halted.";
        if (error instanceof AbsentInformationException) return "The class has no debug information. Compile with -g.";
        error.printStackTrace();
        return error.toString();
    }
}
