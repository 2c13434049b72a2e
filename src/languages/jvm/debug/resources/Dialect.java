import com.sun.jdi.Value;
import java.util.List;
import java.util.Map;

/** What differs between the languages that compile for the JVM. */
interface Dialect {
    /** Whether a source file is in this language. */
    boolean reads(String file);

    Value evaluate(String expression, Frame frame) throws Exception;

    default boolean isTrue(String condition, Frame frame) throws Exception {
        return Operators.truth(evaluate(condition, frame));
    }

    /** Turns the variables that the compiler made into those that the source declares. */
    void restoreSourceVariables(Map<String, Value> locals, Frame frame) throws Exception;

    /** The types, with their subtypes, whose `toString` says more than their fields and changes nothing. */
    List<String> printableTypes();

    /** Whether a class belongs to the machinery that dispatches calls. Its frames and inherited fields are hidden. */
    boolean isRuntimeInternal(String className);
}
