// One call of a compiler, as the incremental compiler takes it.
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { filesBelow } from '../../../base/fs/folders.ts';
import { ancestors, isFolder, isWithin } from '../../../base/fs/paths.ts';
import type { GroovySettings, Jvm } from './resident.ts';
import { digest, readJointStamp } from './stamps.ts';

/** Paths are absolute. */
export interface Unit extends Jvm {
  /** All of javac's. */
  options: string[];
  sources: string[];
  output: string;
  /** The jars and folders that it reads, besides the outputs of `upstream` and what options other than `-cp` name. */
  libraries: string[];
  stateFile: string;
  /** The state files of the units whose classes it uses. They are up to date. */
  upstream: string[];
  asProgram: boolean;
  groovy?: GroovySettings;
  /** Makes the output ready for compiling all sources. What the last compilations wrote is gone by then. */
  prepare(): void;
}

const PATH_OPTION =
  /^(-processorpath|--processor(-module)?-path|-sourcepath|--source-path|--upgrade-module-path|-bootclasspath|-extdirs)$/;
const PLAIN_PATH_OPTION = /^(-p|--module-path|--patch-module)$/;

/** Changes with the options and with all that the compiler reads, besides sources and the outputs of `upstream`. */
export function readLibraryStamp(unit: Unit): string {
  const { root, jdk, jvmArgs, options, groovy, output, asProgram } = unit;
  const words = options.flatMap((word) => /^(--[\w-]+)=(.*)/.exec(word)?.slice(1) ?? word);
  const named = words.flatMap((word, index) =>
    PATH_OPTION.test(word) || (asProgram && PLAIN_PATH_OPTION.test(word))
      ? (words[index + 1] ?? '')
          .replace(/^[\w.]+=/, '')
          .split(delimiter)
          .filter(Boolean)
      : [],
  );
  const files = [...unit.libraries, ...named.map((path) => resolve(root, path))].flatMap((path) =>
    isFolder(path) ? filesBelow(path).filter((file) => !file.endsWith('.java') && !isWithin(output, file)) : path,
  );
  const settings = files.some((file) => basename(file).startsWith('lombok')) ? lombokSettings(unit) : [];
  return digest(JSON.stringify([jvmArgs, options, groovy, readJointStamp([jdk.java, ...files, ...settings])]));
}

/** Lombok reads them behind javac's back. */
function lombokSettings({ sources }: Unit): string[] {
  const folders = new Set([...new Set(sources.map(dirname))].flatMap(ancestors));
  return [...folders].map((folder) => join(folder, 'lombok.config'));
}
