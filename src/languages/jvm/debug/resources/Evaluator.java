import com.sun.jdi.ArrayReference;
import com.sun.jdi.ClassType;
import com.sun.jdi.Field;
import com.sun.jdi.LocalVariable;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StringReference;
import com.sun.jdi.Value;
import com.sun.jdi.VirtualMachine;
import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParameterizedTypeTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.PrimitiveTypeTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import shine.Refusal;

/** Evaluates a Java expression in a frame. */
final class Evaluator {

    private final Frame frame;
    private final Names names;
    private final VirtualMachine vm;

    Evaluator(Frame frame) {
        this.frame = frame;
        names = new Names(frame);
        vm = frame.invoker.vm;
    }

    Value value(Tree tree) throws Exception {
        Object resolved = resolve(tree);
        if (resolved instanceof ReferenceType) return ((ReferenceType) resolved).classObject();
        if (resolved instanceof String) throw unknown((String) resolved);
        return (Value) resolved;
    }

    /** A value, a type, or the text of a name that can only be a package's. */
    private Object resolve(Tree tree) throws Exception {
        if (tree instanceof LiteralTree) return literal(((LiteralTree) tree).getValue());
        if (tree instanceof BinaryTree) return binary((BinaryTree) tree);
        if (tree instanceof UnaryTree) {
            return Operators.unary(tree.getKind(), value(((UnaryTree) tree).getExpression()), vm);
        }
        switch (tree.getKind()) {
            case PARENTHESIZED:
                return value(((ParenthesizedTree) tree).getExpression());
            case PARAMETERIZED_TYPE:
                return resolve(((ParameterizedTypeTree) tree).getType());
            case IDENTIFIER:
                return identifier(tree.toString());
            case MEMBER_SELECT:
                return member((MemberSelectTree) tree);
            case METHOD_INVOCATION:
                return call((MethodInvocationTree) tree);
            case ASSIGNMENT:
                return assign(((AssignmentTree) tree).getVariable(), value(((AssignmentTree) tree).getExpression()));
            case ARRAY_ACCESS:
                ArrayReference array = array((ArrayAccessTree) tree);
                return array.getValue(index((ArrayAccessTree) tree, array));
            case CONDITIONAL_EXPRESSION:
                var choice = (ConditionalExpressionTree) tree;
                boolean isTrue = Operators.truth(value(choice.getCondition()));
                return value(isTrue ? choice.getTrueExpression() : choice.getFalseExpression());
            case INSTANCE_OF:
                var test = (InstanceOfTree) tree;
                return vm.mirrorOf(Mirrors.isA(value(test.getExpression()), type(test.getType()).name()));
            case TYPE_CAST:
                var cast = (TypeCastTree) tree;
                if (!(cast.getType() instanceof PrimitiveTypeTree)) return value(cast.getExpression());
                var primitive = ((PrimitiveTypeTree) cast.getType()).getPrimitiveTypeKind();
                return Operators.cast(primitive, value(cast.getExpression()), vm);
            case NEW_CLASS:
                var creation = (NewClassTree) tree;
                if (creation.getClassBody() != null) throw unsupported("anonymous class");
                return Overloads.call(frame, type(creation.getIdentifier()), "<init>", values(creation.getArguments()));
            default:
                throw unsupported(tree.getKind().name().toLowerCase(Locale.ROOT).replace('_', ' '));
        }
    }

    private Value literal(Object value) throws Exception {
        if (value instanceof Boolean) return vm.mirrorOf((boolean) value);
        if (value instanceof Character) return vm.mirrorOf((char) value);
        if (value instanceof Integer) return vm.mirrorOf((int) value);
        if (value instanceof Long) return vm.mirrorOf((long) value);
        if (value instanceof Float) return vm.mirrorOf((float) value);
        if (value instanceof Double) return vm.mirrorOf((double) value);
        return value == null ? null : frame.invoker.text((String) value);
    }

    private Value binary(BinaryTree tree) throws Exception {
        Value left = value(tree.getLeftOperand());
        Tree.Kind operator = tree.getKind();
        if (operator == Tree.Kind.CONDITIONAL_AND || operator == Tree.Kind.CONDITIONAL_OR) {
            boolean isSettled = Operators.truth(left) == (operator == Tree.Kind.CONDITIONAL_OR);
            return vm.mirrorOf(Operators.truth(isSettled ? left : value(tree.getRightOperand())));
        }
        Value right = value(tree.getRightOperand());
        boolean joins =
            operator == Tree.Kind.PLUS && (left instanceof StringReference || right instanceof StringReference);
        return joins ? frame.invoker.text(text(left) + text(right)) : Operators.binary(operator, left, right, vm);
    }

    private String text(Value value) throws Exception {
        Value plain = Mirrors.unboxed(value);
        return plain instanceof ObjectReference
            ? frame.invoker.textOf(frame.thread, (ObjectReference) plain)
            : String.valueOf(plain);
    }

    private Object identifier(String name) throws Exception {
        Map<String, Value> locals = frame.locals();
        if (locals.containsKey(name)) return locals.get(name);
        Object owner = ownerOfField(name);
        if (owner != null) return read(owner, field(owner, name));
        ReferenceType type = names.simple(name);
        return type == null ? name : type;
    }

    private Object member(MemberSelectTree tree) throws Exception {
        String name = tree.getIdentifier().toString();
        Object owner = resolve(tree.getExpression());
        if (owner instanceof String) {
            ReferenceType type = Character.isUpperCase(name.charAt(0)) ? names.qualified(owner + "." + name) : null;
            return type == null ? owner + "." + name : type;
        }
        if (owner instanceof ArrayReference && name.equals("length")) {
            return vm.mirrorOf(((ArrayReference) owner).length());
        }
        if (owner instanceof ReferenceType && ((ReferenceType) owner).fieldByName(name) == null) {
            if (name.equals("class")) return ((ReferenceType) owner).classObject();
            ReferenceType nested = names.qualified(((ReferenceType) owner).name() + "$" + name);
            if (nested != null) return nested;
        }
        return read(owner, field(checked(owner, tree.getExpression()), name));
    }

    private Value call(MethodInvocationTree tree) throws Exception {
        if (tree.getMethodSelect() instanceof MemberSelectTree) {
            var select = (MemberSelectTree) tree.getMethodSelect();
            String method = select.getIdentifier().toString();
            return Overloads.call(frame, target(select.getExpression()), method, values(tree.getArguments()));
        }
        String name = tree.getMethodSelect().toString();
        Object owner = names.ownerOf(name, type -> !type.methodsByName(name).isEmpty());
        if (owner == null) throw unknown(name);
        return Overloads.call(frame, owner, name, values(tree.getArguments()));
    }

    private Value assign(Tree place, Value given) throws Exception {
        if (place instanceof ArrayAccessTree) {
            ArrayReference array = array((ArrayAccessTree) place);
            Value value = Overloads.convert(frame, given, array.type().name().replaceFirst("\\[]$", ""));
            array.setValue(index((ArrayAccessTree) place, array), value);
            return value;
        }
        boolean isSimple = place instanceof IdentifierTree;
        if (!isSimple && !(place instanceof MemberSelectTree)) throw new Refusal(place + " is not a variable.");
        String name = isSimple ? place.toString() : ((MemberSelectTree) place).getIdentifier().toString();
        LocalVariable local = isSimple ? frame.live().visibleVariableByName(name) : null;
        if (local != null) {
            Value value = Overloads.convert(frame, given, local.typeName());
            frame.live().setValue(local, value);
            return value;
        }
        Object owner = isSimple ? ownerOfField(name) : target(((MemberSelectTree) place).getExpression());
        if (owner == null) throw unknown(name);
        Field field = field(owner, name);
        if (field.isFinal()) throw new Refusal(name + " is final.");
        Value value = Overloads.convert(frame, given, field.typeName());
        if (field.isStatic()) ((ClassType) field.declaringType()).setValue(field, value);
        else ((ObjectReference) owner).setValue(field, value);
        return value;
    }

    private Object ownerOfField(String name) throws Exception {
        return names.ownerOf(name, type -> type.fieldByName(name) != null);
    }

    private static Field field(Object owner, String name) {
        Field field = Mirrors.typeOf(owner).fieldByName(name);
        if (field != null && (field.isStatic() || owner instanceof ObjectReference)) return field;
        String kind = field == null ? "field" : "static field";
        throw new Refusal(Mirrors.simpleName(Mirrors.typeOf(owner)) + " has no " + kind + " " + name + ".");
    }

    private static Value read(Object owner, Field field) {
        return field.isStatic() ? field.declaringType().getValue(field) : ((ObjectReference) owner).getValue(field);
    }

    /** The object or type before a dot. */
    private Object target(Tree tree) throws Exception {
        return checked(resolve(tree), tree);
    }

    private static Object checked(Object resolved, Tree tree) {
        if (resolved instanceof ObjectReference || resolved instanceof ReferenceType) return resolved;
        throw resolved instanceof String
            ? unknown((String) resolved)
            : new Refusal(tree + " is " + resolved + ", which has no members.");
    }

    private ReferenceType type(Tree tree) throws Exception {
        Object type = resolve(tree);
        if (type instanceof ReferenceType) return (ReferenceType) type;
        throw new Refusal("There is no class " + tree + ".");
    }

    private ArrayReference array(ArrayAccessTree tree) throws Exception {
        Value array = value(tree.getExpression());
        if (array instanceof ArrayReference) return (ArrayReference) array;
        throw new Refusal(tree.getExpression() + " is not an array.");
    }

    private int index(ArrayAccessTree tree, ArrayReference array) throws Exception {
        int index = Operators.number(value(tree.getIndex())).intValue();
        if (index >= 0 && index < array.length()) return index;
        throw new Refusal(
            "Index " + index + " is outside " + tree.getExpression() + ", whose length is " + array.length() + "."
        );
    }

    private List<Value> values(List<? extends Tree> trees) throws Exception {
        List<Value> values = new ArrayList<>();
        for (Tree tree : trees) values.add(value(tree));
        return values;
    }

    private static Refusal unknown(String name) {
        return new Refusal("Nothing here is called " + name + ".");
    }

    private static Refusal unsupported(String what) {
        return new Refusal(
            "The debugger evaluates no " + what + ". It knows names, operators, calls, casts, new and =."
        );
    }
}
