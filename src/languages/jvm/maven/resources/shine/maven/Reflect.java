package shine.maven;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Reaches Maven and its plugins by name, so that one set of classes serves every version, wherever a wrapper puts it. */
final class Reflect {

    private static final Map<Class<?>, Method[]> METHODS = new ConcurrentHashMap<>();

    private Reflect() {}

    static Class<?> type(String name) throws ClassNotFoundException {
        return Class.forName(name);
    }

    /** Calls a public method, which is a static one if the target is a class. */
    static Object call(Object target, String name, Object... args) throws Exception {
        Class<?> type = target instanceof Class ? (Class<?>) target : target.getClass();
        for (Method method : METHODS.computeIfAbsent(type, Class::getMethods)) {
            if (!method.getName().equals(name) || !accepts(method, args)) continue;
            method.setAccessible(true);
            try {
                return method.invoke(target, args);
            } catch (InvocationTargetException failure) {
                throw failure.getCause() instanceof Exception ? (Exception) failure.getCause() : failure;
            }
        }
        throw new NoSuchMethodException(type.getName() + "." + name);
    }

    /** Follows a path of getters, such as `Build.Directory`. Gives null if one of them does. */
    static Object get(Object target, String path) throws Exception {
        Object value = target;
        for (String name : path.split("\\.")) value = value == null ? null : call(value, "get" + name);
        return value;
    }

    static String text(Object target, String path) throws Exception {
        Object value = get(target, path);
        return value == null ? null : value.toString();
    }

    /** A copy of a collection or an array. Null is empty. */
    static List<Object> list(Object values) {
        if (values instanceof Object[]) return new ArrayList<>(Arrays.asList((Object[]) values));
        return values == null ? new ArrayList<>() : new ArrayList<>((Collection<?>) values);
    }

    static List<Object> list(Object target, String path) throws Exception {
        return list(get(target, path));
    }

    static Object create(String name, Object... args) throws Exception {
        for (Constructor<?> constructor : type(name).getConstructors()) {
            if (accepts(constructor, args)) return constructor.newInstance(args);
        }
        throw new NoSuchMethodException(name);
    }

    /** Gives null for a field that this version lacks. */
    static Object read(Object target, String name) throws Exception {
        Field field = field(target, name);
        return field == null ? null : field.get(target);
    }

    /** Does nothing for a field that this version lacks. */
    static void write(Object target, String name, Object value) throws Exception {
        Field field = field(target, name);
        if (field != null) field.set(target, value);
    }

    static Field field(Object target, String name) {
        for (Class<?> type : lineage(target)) {
            for (Field field : type.getDeclaredFields()) {
                if (!field.getName().equals(name)) continue;
                field.setAccessible(true);
                return field;
            }
        }
        return null;
    }

    static Object proxy(Class<?> type, InvocationHandler handler) {
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
    }

    static List<Class<?>> lineage(Object target) {
        List<Class<?>> types = new ArrayList<>();
        Class<?> type = target instanceof Class ? (Class<?>) target : target.getClass();
        for (; type != Object.class; type = type.getSuperclass()) types.add(type);
        return types;
    }

    private static boolean accepts(Executable method, Object[] args) {
        Class<?>[] types = method.getParameterTypes();
        if (types.length != args.length) return false;
        for (int at = 0; at < args.length; at++) {
            Class<?> type = types[at] == boolean.class ? Boolean.class : types[at];
            if (args[at] != null && !type.isInstance(args[at])) return false;
        }
        return true;
    }
}
