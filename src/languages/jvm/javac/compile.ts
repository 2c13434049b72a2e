import { mkdirSync, rmSync } from 'node:fs';
import { delimiter } from 'node:path';
import { writeAtomically } from '../../../base/fs/atomic-write.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import { projectPath } from '../../../base/locations.ts';
import { stream } from '../../../base/process/process.ts';
import type { Context } from '../../../core/app/context.ts';
import { readBuiltFiles, whyUnsafeToDelete } from '../../../features/build/built-files.ts';
import type { OnText, Step } from '../../../features/build/language-api.ts';
import type { Project } from '../../../features/project/language-api.ts';
import type { Jdk } from '../jdk.ts';
import { parseJavac } from '../messages.ts';
import { argumentFor, isShared } from './options.ts';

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

/** A compiler that ends in seconds never repays the optimising JIT or a concurrent collector. Messages are parsed in English. */
export const JVM_FLAGS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Duser.language=en'];
/** Windows allows a command line of 32,767 characters. */
const MAX_COMMAND_LENGTH = 30_000;

export function compileStep(compilation: Compilation, warm: boolean): Step {
  const { project, jdk, sources } = compilation;
  const javac = [jdk.javac, ...JVM_FLAGS.map((flag) => `-J${flag}`)];
  const named = (files: string[]): string[] => files.map((file) => argumentFor(project, file));
  return {
    argv: [...javac, ...optionsOf(compilation), ...named(sources())],
    parse: (lines) => parseJavac(lines, project),
    async run(ctx, onText) {
      const files = named(sources());
      if (files.length === 0) {
        const folders = project.sources.join(', ');
        onText(`error: no .java file in ${folders}. Add one: ${ctx.ui.commandPrefix} new file class Main\n`, 'stderr');
        return 1;
      }
      mkdirSync(compilation.output, { recursive: true });
      const status = warm ? await (await import('./warm.ts')).compileWarm(ctx, compilation, files, onText) : undefined;
      if (status !== undefined) return status;
      deleteClasses(compilation);
      return runWithArguments(ctx, compilation, javac, [...optionsOf(compilation), ...files], onText);
    },
  };
}

/** The output is on the class path, which keeps javac from searching the working folder or `CLASSPATH` in its place. */
export function optionsOf({ project, options, classPath, output }: Compilation): string[] {
  const paths = [output, ...classPath].map((path) => argumentFor(project, path));
  return [...options, '-cp', paths.join(delimiter), '-d', argumentFor(project, output)];
}

/** The class of a deleted source must not live on. Among the user's own files, only classes that builds made go. */
export function deleteClasses({ project, output }: Compilation): void {
  const files =
    isShared(project, output) || whyUnsafeToDelete(project, output)
      ? readBuiltFiles(project).filter((file) => isWithin(output, file))
      : filesBelow(output, (_name, path) => isWithin(realPath(output), realPath(path)));
  for (const file of files) if (file.endsWith('.class')) rmSync(file, { force: true });
}

/** Runs a JDK tool in the project's root. Arguments that are too long for a command line go through an `@file`. */
export function runWithArguments(
  ctx: Context,
  { project, jdk }: Pick<Compilation, 'project' | 'jdk'>,
  tool: readonly string[],
  args: readonly string[],
  onText: OnText,
): Promise<number> {
  const program = { cwd: project.root, env: jdk.env, signal: ctx.signal };
  if (args.join(' ').length < MAX_COMMAND_LENGTH) return stream({ ...program, argv: [...tool, ...args] }, onText);
  const file = projectPath('cache', project.root, 'java-arguments.txt');
  const quoted = args.map((word) => `"${word.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"\n`);
  writeAtomically(file, quoted.join(''), { disposable: true });
  return stream({ ...program, argv: [...tool, `@${file}`] }, onText);
}
