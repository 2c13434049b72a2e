import com.sun.jdi.Value;
import java.util.List;
import java.util.Map;

/** What differs between the languages that compile for the JVM. */
interface Dialect {
    /** Whether a source file is in this language. */
    boolean reads(String file);

    Value evaluate(String expression, Frame frame) throws Exception;

    boolean holds(String condition, Frame frame) throws Exception;

    /** Turns the variables that the compiler made into those that the source declares. */
    void tidy(Map<String, Value> locals, Frame frame) throws Exception;

    /** The types, with their subtypes, whose `toString` says more than their fields and changes nothing. */
    List<String> printableTypes();

    /** Whether a class only passes calls on, so that its frames, and the fields that it hands down, are left out. */
    boolean isPlumbing(String className);
}
