import com.sun.jdi.Location;
import com.sun.jdi.Method;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.request.EventRequest;
import com.sun.jdi.request.EventRequestManager;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The user's breakpoints, set in each class of their source as it loads. */
final class Breakpoints {

    private static final String CONDITION = "condition";

    private final EventRequestManager manager;
    private final ProjectCode code;
    /** By a source's key: the condition of each line, which may be empty. */
    private final Map<String, Map<String, String>> wanted = new HashMap<>();
    private final Map<String, List<EventRequest>> requests = new HashMap<>();

    Breakpoints(EventRequestManager manager, ProjectCode code) {
        this.manager = manager;
        this.code = code;
    }

    void replace(String key, Map<String, String> conditions) {
        wanted.put(key, conditions);
        List<EventRequest> old = requests.put(key, new ArrayList<>());
        if (old != null) manager.deleteEventRequests(old);
        for (ReferenceType type : code.types()) if (key.equals(code.keyOf(type))) bind(type);
    }

    void bind(ReferenceType type) {
        String key = code.keyOf(type);
        Map<String, String> conditions = wanted.getOrDefault(key, Map.of());
        if (conditions.isEmpty()) return;
        for (Method method : type.methods()) {
            Map<Integer, Location> firsts = new HashMap<>();
            for (Location location : ProjectCode.lines(method)) {
                String condition = conditions.get(String.valueOf(location.lineNumber()));
                if (condition == null) continue;
                Location first = firsts.putIfAbsent(location.lineNumber(), location);
                if (first != null && !new Bytecode(location).beginsStatement(location, first)) continue;
                EventRequest request = manager.createBreakpointRequest(location);
                request.putProperty(CONDITION, condition);
                requests.get(key).add(ProjectCode.enable(request));
            }
        }
    }

    /** Null if the request is not for one of these breakpoints. */
    static String conditionOf(EventRequest request) {
        return (String) request.getProperty(CONDITION);
    }
}
