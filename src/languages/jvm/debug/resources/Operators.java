import com.sun.jdi.BooleanValue;
import com.sun.jdi.DoubleValue;
import com.sun.jdi.FloatValue;
import com.sun.jdi.LongValue;
import com.sun.jdi.PrimitiveValue;
import com.sun.jdi.Value;
import com.sun.jdi.VirtualMachine;
import com.sun.source.tree.Tree.Kind;
import javax.lang.model.type.TypeKind;
import shine.Refusal;

/** Java's arithmetic, on the program's primitive and boxed values. */
final class Operators {

    static boolean truth(Value value) {
        if (Mirrors.unboxed(value) instanceof BooleanValue) return ((BooleanValue) Mirrors.unboxed(value)).value();
        throw new Refusal("Expected true or false, not " + Mirrors.typeName(value) + ".");
    }

    static PrimitiveValue number(Value value) {
        Value plain = Mirrors.unboxed(value);
        if (plain instanceof PrimitiveValue && !(plain instanceof BooleanValue)) return (PrimitiveValue) plain;
        throw new Refusal("Expected a number, not " + Mirrors.typeName(value) + ".");
    }

    static Value cast(TypeKind type, Value value, VirtualMachine vm) {
        if (type == TypeKind.BOOLEAN) return vm.mirrorOf(truth(value));
        PrimitiveValue number = number(value);
        switch (type) {
            case BYTE:
                return vm.mirrorOf(number.byteValue());
            case SHORT:
                return vm.mirrorOf(number.shortValue());
            case CHAR:
                return vm.mirrorOf(number.charValue());
            case INT:
                return vm.mirrorOf(number.intValue());
            case LONG:
                return vm.mirrorOf(number.longValue());
            case FLOAT:
                return vm.mirrorOf(number.floatValue());
            default:
                return vm.mirrorOf(number.doubleValue());
        }
    }

    static Value unary(Kind operator, Value value, VirtualMachine vm) {
        if (operator == Kind.LOGICAL_COMPLEMENT) return vm.mirrorOf(!truth(value));
        if (operator == Kind.UNARY_PLUS) return binary(Kind.MULTIPLY, value, vm.mirrorOf(1), vm);
        if (operator == Kind.UNARY_MINUS) return binary(Kind.MULTIPLY, value, vm.mirrorOf(-1), vm);
        if (operator == Kind.BITWISE_COMPLEMENT) return binary(Kind.XOR, value, vm.mirrorOf(-1), vm);
        throw new Refusal("The debugger has no ++ or --. Write it as: x = x + 1");
    }

    static Value binary(Kind operator, Value left, Value right, VirtualMachine vm) {
        boolean isEquality = operator == Kind.EQUAL_TO || operator == Kind.NOT_EQUAL_TO;
        if (isEquality && !(left instanceof PrimitiveValue || right instanceof PrimitiveValue)) {
            return vm.mirrorOf((left == null ? right == null : left.equals(right)) == (operator == Kind.EQUAL_TO));
        }
        if (Mirrors.unboxed(left) instanceof BooleanValue) {
            return vm.mirrorOf(logical(operator, truth(left), truth(right)));
        }
        PrimitiveValue a = number(left);
        PrimitiveValue b = number(right);
        TypeKind type = promoted(a, operator.name().endsWith("SHIFT") ? a : b);
        Object result;
        if (type == TypeKind.FLOAT) result = real(operator, a.floatValue(), b.floatValue());
        else if (type == TypeKind.DOUBLE) result = real(operator, a.doubleValue(), b.doubleValue());
        else result = whole(operator, a.longValue(), b.longValue(), type == TypeKind.INT);
        if (result instanceof Boolean) return vm.mirrorOf((Boolean) result);
        return cast(type, result instanceof Long ? vm.mirrorOf((long) result) : vm.mirrorOf((double) result), vm);
    }

    private static TypeKind promoted(PrimitiveValue a, PrimitiveValue b) {
        if (a instanceof DoubleValue || b instanceof DoubleValue) return TypeKind.DOUBLE;
        if (a instanceof FloatValue || b instanceof FloatValue) return TypeKind.FLOAT;
        return a instanceof LongValue || b instanceof LongValue ? TypeKind.LONG : TypeKind.INT;
    }

    private static boolean logical(Kind operator, boolean a, boolean b) {
        if (operator == Kind.AND) return a & b;
        if (operator == Kind.OR) return a | b;
        if (operator == Kind.EQUAL_TO) return a == b;
        if (operator == Kind.XOR || operator == Kind.NOT_EQUAL_TO) return a != b;
        throw new Refusal("Expected a number, not boolean.");
    }

    private static Object whole(Kind operator, long a, long b, boolean isInt) {
        if (b == 0 && (operator == Kind.DIVIDE || operator == Kind.REMAINDER)) throw new Refusal("Division by zero.");
        long distance = isInt ? b & 31 : b;
        switch (operator) {
            case PLUS:
                return a + b;
            case MINUS:
                return a - b;
            case MULTIPLY:
                return a * b;
            case DIVIDE:
                return a / b;
            case REMAINDER:
                return a % b;
            case AND:
                return a & b;
            case OR:
                return a | b;
            case XOR:
                return a ^ b;
            case LEFT_SHIFT:
                return a << distance;
            case RIGHT_SHIFT:
                return a >> distance;
            case UNSIGNED_RIGHT_SHIFT:
                return (isInt ? a & 0xffffffffL : a) >>> distance;
            default:
                return real(operator, Long.compare(a, b), 0);
        }
    }

    private static Object real(Kind operator, double a, double b) {
        switch (operator) {
            case PLUS:
                return a + b;
            case MINUS:
                return a - b;
            case MULTIPLY:
                return a * b;
            case DIVIDE:
                return a / b;
            case REMAINDER:
                return a % b;
            case LESS_THAN:
                return a < b;
            case GREATER_THAN:
                return a > b;
            case LESS_THAN_EQUAL:
                return a <= b;
            case GREATER_THAN_EQUAL:
                return a >= b;
            case EQUAL_TO:
                return a == b;
            case NOT_EQUAL_TO:
                return a != b;
            default:
                throw new Refusal("That operator needs whole numbers.");
        }
    }
}
