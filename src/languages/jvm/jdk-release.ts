import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from '../../base/fs/paths.ts';

/** A JDK, with the name that Eclipse has for its version. */
export interface Runtime {
  name: string;
  path: string;
  major: number;
}

const OLDEST_RELEASE = 8;

export const eclipseVersion = (major: number): string => (major > OLDEST_RELEASE ? String(major) : '1.8');
export const majorOf = (version: string): number => Number.parseInt(version.replace(/^1\./, ''), 10);

export function runtimeAt(home: string | undefined): Runtime | undefined {
  const release = home && join(home, 'release');
  const version = release && isFile(release) && /^JAVA_VERSION="(.+)"/m.exec(readFileSync(release, 'utf8'))?.[1];
  if (!home || !version) return undefined;
  const major = majorOf(version);
  return { name: `JavaSE-${eclipseVersion(major)}`, path: home, major };
}
