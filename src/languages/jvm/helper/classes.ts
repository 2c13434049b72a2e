// Shine ships its Java helpers as source. This compiles them with the user's JDK, and caches the classes.

import { mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { delimiter } from 'node:path';
import { ShineError, Status } from '../../../base/errors.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import { isFolder, realPath } from '../../../base/fs/paths.ts';
import { installPath, userPath } from '../../../base/locations.ts';
import { log } from '../../../base/log.ts';
import { withLock } from '../../../base/process/lock.ts';
import { stream } from '../../../base/process/process.ts';
import { shortHash } from '../../../base/text/hash.ts';
import type { Jdk } from '../jdk.ts';
import { JVM_FLAGS } from '../jvm-flags.ts';

/** A Java program whose `main` calls `Rpc.serve`. */
export interface HelperProgram {
  /** What messages call it, such as "the debugger". */
  title: string;
  mainClass: string;
  /** The folders of its sources, besides the shared ones in `resources/`. */
  folders: readonly string[];
  /** The jars that it is compiled and run with. */
  libraries?: readonly string[];
  /** The JDK's own packages that it uses, as `module/package`. */
  internals?: readonly string[];
}

export const exportFlags = ({ internals = [] }: HelperProgram): string[] =>
  internals.map((name) => `--add-exports=${name}=ALL-UNNAMED`);

export interface CompileOptions {
  signal?: AbortSignal;
  /** Wraps a compilation, to show its progress. It is not called when the classes are in the cache. */
  showProgress?(compile: () => Promise<void>): Promise<void>;
}

/** Gives the folder of the classes. They are compiled once for each JDK, set of libraries and version of the sources. */
export async function compileHelper(jdk: Jdk, program: HelperProgram, options: CompileOptions): Promise<string> {
  const { title, mainClass, folders, libraries = [] } = program;
  const { signal, showProgress = (compile) => compile() } = options;
  const sources = [installPath('src/languages/jvm/helper/resources'), ...folders].flatMap((top) => filesBelow(top));
  const key = [jdk.major, ...libraries, ...sources.map((file) => readFileSync(file, 'latin1'))].join('\n');
  const folder = userPath('cache', 'jvm-helpers', `${mainClass}-${shortHash(key)}`);
  const compile = async (): Promise<void> => {
    const cwd = `${folder}.new`;
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    const classPath = ['.', ...libraries].join(delimiter);
    const flags = [...JVM_FLAGS.map((flag) => `-J${flag}`), '-proc:none', '-nowarn', '-cp', classPath, '-d', '.'];
    let output = '';
    const javac = { argv: [jdk.javac, ...flags, ...exportFlags(program), ...sources], cwd, env: jdk.env, signal };
    if ((await stream(javac, (text) => (output += text))) === 0) return renameSync(cwd, folder);
    log(output);
    const cause = /error: (.*)/.exec(output)?.[1] ?? output.trim();
    const advice = libraries.length ? `Use another version of ${libraries.join(', ')}` : 'Use a full JDK';
    throw new ShineError('tool-unfit', `${jdk.javac} cannot compile ${title}: ${cause}. ${advice}.`, Status.failed);
  };
  await withLock(realPath(folder), async () => isFolder(folder) || showProgress(compile), { signal });
  return folder;
}
