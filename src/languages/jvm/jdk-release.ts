import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from '../../base/fs/paths.ts';

/** A JDK's folder and its feature release, such as 17. */
export interface JdkRelease {
  path: string;
  major: number;
}

/** The feature release of a version such as `17.0.2` or `1.8`. */
export const majorOf = (version: string): number => Number.parseInt(version.replace(/^1\./, ''), 10);

/** Reads the `release` file in a JDK's folder. */
export function readJdkRelease(path: string | undefined): JdkRelease | undefined {
  const file = path && join(path, 'release');
  const version = file && isFile(file) && /^JAVA_VERSION="(.+)"/m.exec(readFileSync(file, 'utf8'))?.[1];
  return path && version ? { path, major: majorOf(version) } : undefined;
}
