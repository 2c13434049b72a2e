import { delimiter, relative } from 'node:path';

/** A class path as one argument, for a JVM that starts in `cwd`. A relative path gets around a `:` in a folder above. */
export function joinClassPath(classPath: readonly string[], cwd: string): string {
  return classPath.map((path) => (path.includes(delimiter) ? relative(cwd, path) || '.' : path)).join(delimiter);
}
