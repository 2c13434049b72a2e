import { mkdirSync } from 'node:fs';
import { writeAtomically } from '../../../base/fs/atomic-write.ts';
import { projectPath } from '../../../base/locations.ts';
import { stream } from '../../../base/process/process.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import type { OnText, ResidentStep, Step } from '../../../features/build/language-api.ts';
import { JVM_FLAGS } from '../jvm-flags.ts';
import { parseJavac } from '../messages.ts';
import { type Compilation, deleteClasses, javacOptions } from './compilation.ts';
import { pathArgument } from './options.ts';

/** Windows allows a command line of 32,767 characters. */
const MAX_COMMAND_LENGTH = 30_000;

export function compileStep(compilation: Compilation, warm: boolean): Step {
  const { project, jdk, sources } = compilation;
  const javac = [jdk.javac, ...JVM_FLAGS.map((flag) => `-J${flag}`)];
  const named = (files: string[]): string[] => files.map((file) => pathArgument(project, file));
  let diagnostics: Diagnostic[] | undefined;
  const runWarm: ResidentStep['run'] = async (ctx, onText) => {
    const files = sources();
    if (files.length === 0) return 'there is no source';
    mkdirSync(compilation.output, { recursive: true });
    const result = await (await import('./warm.ts')).compileWarm(ctx, compilation, files);
    if (typeof result === 'string') return result;
    diagnostics = result.diagnostics;
    onText(result.text, 'stderr');
    return result.ok ? 0 : 1;
  };
  return {
    resident: warm ? { run: runWarm } : undefined,
    argv: [...javac, ...javacOptions(compilation), ...named(sources())],
    parse: (lines) => diagnostics ?? parseJavac(lines, project),
    async run(ctx, onText) {
      const files = named(sources());
      if (files.length === 0) {
        const folders = project.sources.join(', ');
        onText(`error: no .java file in ${folders}. Add one: ${ctx.ui.commandPrefix} new file class Main\n`, 'stderr');
        return 1;
      }
      mkdirSync(compilation.output, { recursive: true });
      deleteClasses(compilation);
      return runWithArguments(ctx, compilation, javac, [...javacOptions(compilation), ...files], onText);
    },
  };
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
