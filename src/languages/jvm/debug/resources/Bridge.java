import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.Bootstrap;
import com.sun.jdi.IncompatibleThreadStateException;
import com.sun.jdi.ObjectCollectedException;
import com.sun.jdi.VMDisconnectedException;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.ListeningConnector;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Debugs one JVM for Shine, through the JDK's own debug interface. Its arguments name the classes of further dialects.
 *
 * <p>A request is one line of Base64 fields with a blank between them: an id, a command and its arguments. A reply or
 * an event is one line of JSON.
 */
final class Bridge {

    private static final String LOOPBACK = "127.0.0.1";

    public static void main(String[] args) throws Exception {
        List<Dialect> dialects = new ArrayList<>();
        for (String name : args) dialects.add((Dialect) Class.forName(name).getDeclaredConstructor().newInstance());
        dialects.add(new JavaDialect());
        Session session = new Session(accept(), dialects);
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        for (String line; (line = input.readLine()) != null; ) {
            List<String> fields = Arrays.stream(line.split(" ", -1))
                .map(field -> new String(Base64.getDecoder().decode(field), StandardCharsets.UTF_8))
                .collect(Collectors.toList());
            session.later(() -> answer(session, fields));
        }
        System.exit(0);
    }

    /** The program connects to the debugger, so that no port is open once it runs. */
    private static VirtualMachine accept() throws Exception {
        ListeningConnector connector = Bootstrap.virtualMachineManager()
            .listeningConnectors()
            .stream()
            .filter(candidate -> candidate.name().equals("com.sun.jdi.SocketListen"))
            .findFirst()
            .orElseThrow();
        Map<String, Connector.Argument> options = connector.defaultArguments();
        options.get("localAddress").setValue(LOOPBACK);
        options.get("port").setValue("0");
        String address = connector.startListening(options);
        Json.send("event", "listening", "address", LOOPBACK + address.substring(address.lastIndexOf(':')));
        try {
            return connector.accept(options);
        } finally {
            connector.stopListening(options);
        }
    }

    private static void answer(Session session, List<String> fields) {
        int id = Integer.parseInt(fields.get(0));
        try {
            Json.send("id", id, "result", perform(session, fields.get(1), fields.subList(2, fields.size())));
        } catch (Exception error) {
            Json.send("id", id, "error", Json.object("message", explain(error)));
        }
    }

    private static Object perform(Session session, String command, List<String> args) throws Exception {
        switch (command) {
            case "sources":
                for (int at = 0; at < args.size(); at += 2) session.code.add(args.get(at), args.get(at + 1));
                session.code.watch();
                return null;
            case "breakpoints":
                session.setBreakpoints(args.get(0), args.get(1), args.subList(2, args.size()));
                return null;
            case "uncaught":
                session.stopOnUncaught(Boolean.parseBoolean(args.get(0)));
                return null;
            case "start":
                session.start();
                return null;
            case "resume":
                session.resume(args.get(0), Long.parseLong(args.get(1)));
                return null;
            case "pause":
                session.pause(Long.parseLong(args.get(0)));
                return null;
            case "threads":
                return session.threads();
            case "stackTrace":
                return session.inspector.stackTrace(session.thread(Long.parseLong(args.get(0))));
            case "scopes":
                return session.inspector.scopes(Integer.parseInt(args.get(0)));
            case "variables":
                return session.inspector.variables(Integer.parseInt(args.get(0)), Integer.parseInt(args.get(1)));
            case "evaluate":
                return session.inspector.evaluate(args.get(0), Integer.parseInt(args.get(1)));
            default:
                throw new Refusal("Unknown command " + command);
        }
    }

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
