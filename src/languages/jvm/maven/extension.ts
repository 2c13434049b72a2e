// Shine's Maven extension is shipped as source. It needs none of Maven's jars to compile, so one copy serves every Maven.
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ShineError, Status } from '../../../base/errors.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import { isFolder, realPath } from '../../../base/fs/paths.ts';
import { installPath, userPath } from '../../../base/locations.ts';
import { withLock } from '../../../base/process/lock.ts';
import { stream } from '../../../base/process/process.ts';
import { shortHash } from '../../../base/text/hash.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Step } from '../../../features/build/language-api.ts';
import type { Project } from '../../../features/project/language-api.ts';
import { findJdk, type Jdk } from '../jdk.ts';
import { JVM_FLAGS } from '../jvm-flags.ts';
import { mavenStep, readStartOptions } from './command.ts';

const OPTION = '-Dmaven.ext.class.path=';
const EXTENSIONS = /(?:-D\s*|^)maven\.ext\.class\.path\s*=\s*(?:"([^"]*)"|([^\s"']*))/gm;

const resource = (name: string): string => installPath('src/languages/jvm/maven/resources', name);

/** As `mavenStep`, with the extension. Unless it is told where to report, it only has javac give all its messages. */
export async function extendedStep(ctx: Context, project: Project, args: readonly string[]): Promise<Step> {
  const folder = extensionFolder();
  const given = args.flatMap((word) => (word.startsWith(OPTION) ? word.slice(OPTION.length) : []));
  const [, quoted, bare] = [...readStartOptions(project).matchAll(EXTENSIONS)].at(-1) ?? [];
  // The command line's definition wins, so it has to hold the user's own extensions too.
  const extensions = [given.at(-1) ?? quoted ?? bare, folder].filter(Boolean).join(delimiter);
  const step = await mavenStep(ctx, project, [OPTION + extensions, ...args.filter((word) => !word.startsWith(OPTION))]);
  const jdk = await findJdk(ctx, project);
  return {
    ...step,
    async run(context, onText) {
      await compileExtension(jdk, folder, context.signal);
      return step.run(context, onText);
    },
  };
}

function extensionFolder(): string {
  const texts = filesBelow(resource('.')).map((file) => readFileSync(file, 'latin1'));
  return userPath('cache', 'jvm-helpers', `maven-${shortHash(texts.join('\n'))}`);
}

/** For Java 8, as a .mavenrc may give Maven an older JDK than Shine's. */
async function compileExtension(jdk: Jdk, folder: string, signal: AbortSignal): Promise<void> {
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
