/** For JVMs that do short work, which never repays the optimising JIT or a concurrent collector. Messages are parsed in English. */
export const JVM_FLAGS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Duser.language=en'];
