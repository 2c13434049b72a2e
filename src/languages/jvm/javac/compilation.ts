import { rmSync } from 'node:fs';
import { delimiter } from 'node:path';
import { filesBelow } from '../../../base/fs/folders.ts';
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import { readBuiltFiles, whyUnsafeToDelete } from '../../../features/build/built-files.ts';
import type { Project } from '../../../features/project/language-api.ts';
import type { Jdk } from '../jdk.ts';
import { isSharedFolder, pathArgument } from './options.ts';

/** javac stops at a hundred of each. */
export const ALL_MESSAGES = ['-Xmaxerrs', '1000000', '-Xmaxwarns', '1000000'];

/** One call of javac. Paths are absolute. */
export interface Compilation {
  project: Project;
  jdk: Jdk;
  options: string[];
  classPath: string[];
  output: string;
  /** Asked when the step runs, since a command before it may write sources. */
  sources(): string[];
}

/** The output is on the class path, which keeps javac from searching the working folder or `CLASSPATH` in its place. */
export function javacOptions({ project, options, classPath, output }: Compilation): string[] {
  const paths = [output, ...classPath].map((path) => pathArgument(project, path));
  return [...ALL_MESSAGES, ...options, '-cp', paths.join(delimiter), '-d', pathArgument(project, output)];
}

/** Removes old classes, as their sources may be gone. In a folder with the user's files, only those that builds made. */
export function deleteClasses({ project, output }: Compilation): void {
  const files =
    isSharedFolder(project, output) || whyUnsafeToDelete(project, output)
      ? readBuiltFiles(project).filter((file) => isWithin(output, file))
      : filesBelow(output, (_name, path) => isWithin(realPath(output), realPath(path)));
  for (const file of files) if (file.endsWith('.class')) rmSync(file, { force: true });
}

export function whyNotResident(jdkMajor: number, options: readonly string[]): string | undefined {
  if (jdkMajor < 11) return 'the resident compiler needs JDK 11 or newer';
  const option = options.find((word) => /^(-J|@)/.test(word));
  return option && `only the javac program takes ${option}`;
}
