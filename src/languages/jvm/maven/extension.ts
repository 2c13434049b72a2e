// Shine's Maven extension is shipped as source. It needs none of Maven's jars to compile, so one copy serves every Maven.
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ShineError, Status } from '../../../base/errors.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import { isFolder, realPath } from '../../../base/fs/paths.ts';
import { installPath, userPath } from '../../../base/locations.ts';
import { withLock } from '../../../base/process/lock.ts';
import { stream } from '../../../base/process/process.ts';
import { shortHash } from '../../../base/text/hash.ts';
import type { Jdk } from '../jdk.ts';
import { JVM_FLAGS } from '../jvm-flags.ts';

const resource = (name: string): string => installPath('src/languages/jvm/maven/resources', name);

export function extensionFolder(): string {
  const texts = filesBelow(resource('.')).map((file) => readFileSync(file, 'latin1'));
  return userPath('cache', 'jvm-helpers', `maven-${shortHash(texts.join('\n'))}`);
}

/** For Java 8, as a .mavenrc may give Maven an older JDK than Shine's. */
export async function compileExtension(jdk: Jdk, folder: string, signal: AbortSignal): Promise<void> {
  const compile = async (): Promise<void> => {
    const cwd = `${folder}.new`;
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    cpSync(resource('META-INF'), join(cwd, 'META-INF'), { recursive: true });
    const argv = [
      ...[jdk.javac, ...JVM_FLAGS.map((flag) => `-J${flag}`), '-source', '8', '-target', '8', '-proc:none'],
      ...['-cp', '.', '-sourcepath', resource('api'), '-implicit:none', '-d', '.', ...filesBelow(resource('shine'))],
    ];
    let output = '';
    const status = await stream({ argv, cwd, env: jdk.env, signal }, (text) => (output += text));
    if (status === 0) return renameSync(cwd, folder);
    const message = `${jdk.javac} cannot compile Shine's Maven extension. Use a full JDK.\n${output.trim()}`;
    throw new ShineError('tool-unfit', message, Status.failed);
  };
  await withLock(realPath(folder), async () => isFolder(folder) || compile(), { signal });
}
