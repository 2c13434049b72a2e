import { mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { isFolder, realPath } from '../../../base/fs/paths.ts';
import { userPath } from '../../../base/locations.ts';
import { withLock } from '../../../base/process/lock.ts';
import { stream } from '../../../base/process/process.ts';
import { shortHash } from '../../../base/text/hash.ts';
import type { Context } from '../../../core/app/context.ts';
import { JVM_FLAGS } from '../javac/compile.ts';
import type { Jdk } from '../jdk.ts';

/** A program in Java that Shine ships as source. */
interface OwnProgram {
  /** Names its folder in the cache. */
  name: string;
  sources: readonly string[];
  /** A jar that it is compiled against. */
  library?: string;
  /** Shows that it is being compiled. */
  showing(compile: () => Promise<number>): Promise<number>;
  /** The error for what javac printed. */
  failure(output: string): Error;
}

/** The folder of its classes. They are compiled once for each JDK, library and version of the sources. */
export async function classesOf(ctx: Context, jdk: Jdk, program: OwnProgram): Promise<string> {
  const { name, sources, library = '.' } = program;
  const key = [jdk.major, library, ...sources.map((file) => readFileSync(file, 'latin1'))].join('\n');
  const folder = userPath('cache', name, shortHash(key));
  const compile = async (): Promise<void> => {
    if (isFolder(folder)) return;
    const cwd = `${folder}.new`;
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    const options = [...JVM_FLAGS.map((flag) => `-J${flag}`), '-proc:none', '-nowarn', '-cp', library, '-d', '.'];
    const javac = { argv: [jdk.javac, ...options, ...sources], cwd, env: jdk.env, signal: ctx.signal };
    let output = '';
    if ((await program.showing(() => stream(javac, (text) => (output += text)))) !== 0) throw program.failure(output);
    renameSync(cwd, folder);
  };
  await withLock(realPath(folder), compile, { signal: ctx.signal });
  return folder;
}
