import com.sun.jdi.ArrayReference;
import com.sun.jdi.ArrayType;
import com.sun.jdi.Method;
import com.sun.jdi.PrimitiveValue;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import shine.Refusal;

/** Calls the overload that fits the arguments best, by their classes at run time. */
final class Overloads {

    private static final List<String> WIDENING = List.of("byte", "short", "int", "long", "float", "double");
    /** As in Java, any method that needs no boxing is better than one that does, and variable arity comes last. */
    private static final int BOXING = 100;
    private static final int SPREADING = 10_000;
    private static final int UNFIT = 1_000_000;

    static Value call(Frame frame, Object target, String name, List<Value> args) throws Exception {
        ReferenceType type = Mirrors.typeOf(target);
        Method best = null;
        int lowest = UNFIT;
        for (Method method : type.methodsByName(name)) {
            boolean isReachable = method.isConstructor()
                ? method.declaringType() == target
                : method.isStatic() || type != target;
            int cost = isReachable ? Math.min(cost(method, args, false), SPREADING + cost(method, args, true)) : UNFIT;
            if (cost >= lowest) continue;
            best = method;
            lowest = cost;
        }
        if (best == null) {
            String kinds = args.stream().map(Mirrors::typeName).collect(Collectors.joining(", "));
            String method = (type == target ? "static method " : "method ") + name;
            String member = name.equals("<init>") ? "constructor " : method;
            throw new Refusal(Mirrors.simpleName(type) + " has no " + member + "(" + kinds + ").");
        }
        List<Value> values = convertAll(frame, best, args, lowest >= SPREADING);
        return frame.invoker.call(frame.thread, target, best, values, Invoker.MAX_SECONDS);
    }

    /** Boxes or unboxes a value for a variable of a type. */
    static Value convert(Frame frame, Value value, String type) throws Exception {
        if (cost(value, type) >= UNFIT) throw new Refusal("That value is not of type " + type + ".");
        return isPrimitive(type) ? Mirrors.unboxed(value) : frame.invoker.boxed(frame.thread, value);
    }

    private static List<Value> convertAll(Frame frame, Method method, List<Value> args, boolean spread)
        throws Exception {
        List<Value> values = new ArrayList<>();
        for (int at = 0; at < args.size(); at++) values.add(convert(frame, args.get(at), parameter(method, at, spread)));
        if (!spread) return values;
        int fixed = method.argumentTypeNames().size() - 1;
        List<Value> rest = values.subList(fixed, values.size());
        String signature = method.signature().replaceFirst(".*(\\[(L[^;]*;|.))\\).*", "$1").replace('/', '.');
        var type = (ArrayType) frame.invoker.load(frame.thread, signature, method.declaringType().classLoader());
        ArrayReference array = frame.invoker.keep(type.newInstance(rest.size()));
        if (!rest.isEmpty()) array.setValues(rest);
        rest.clear();
        values.add(array);
        return values;
    }

    private static String parameter(Method method, int index, boolean spread) {
        List<String> types = method.argumentTypeNames();
        int last = types.size() - 1;
        return spread && index >= last ? types.get(last).replaceFirst("\\[]$", "") : types.get(index);
    }

    private static int cost(Method method, List<Value> args, boolean spread) {
        int count = method.argumentTypeNames().size();
        if (spread ? !method.isVarArgs() || args.size() < count - 1 : args.size() != count) return UNFIT;
        int sum = method.isBridge() ? 1 : 0;
        for (int at = 0; at < args.size(); at++) sum += cost(args.get(at), parameter(method, at, spread));
        return sum;
    }

    private static int cost(Value value, String type) {
        if (value == null) return isPrimitive(type) ? UNFIT : 1;
        String own = value.type().name();
        if (own.equals(type)) return 0;
        if (!(value instanceof PrimitiveValue)) {
            if (Mirrors.isA(value, type)) return type.equals("java.lang.Object") ? 4 : 2;
            return Mirrors.unboxed(value) == value ? UNFIT : BOXING + cost(Mirrors.unboxed(value), type);
        }
        if (!isPrimitive(type)) {
            String boxName = Mirrors.BOXES.get(value.type().signature());
            ReferenceType box = value.virtualMachine().classesByName(boxName).get(0);
            return box.name().equals(type) ? BOXING : Mirrors.isA(box, type) ? BOXING + 1 : UNFIT;
        }
        int from = WIDENING.indexOf(own.equals("char") ? "short" : own);
        return from >= 0 && WIDENING.indexOf(type) > from ? WIDENING.indexOf(type) - from : UNFIT;
    }

    private static boolean isPrimitive(String type) {
        return WIDENING.contains(type) || type.equals("char") || type.equals("boolean");
    }
}
