// Compiles a plain project with the incremental compiler.
import { projectPath } from '../../../base/locations.ts';
import { log } from '../../../base/log.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { type Compilation, deleteClasses, javacOptions, whyNotResident } from './compilation.ts';
import { updateUnit } from './incremental.ts';
import { formatMessages, toDiagnostics } from './report.ts';
import { digest } from './stamps.ts';

/** Gives a reason when the javac program has to do the work. */
export async function compileWarm(
  ctx: Context,
  compilation: Compilation,
  sources: string[],
): Promise<{ ok: boolean; text: string; diagnostics: Diagnostic[] } | string> {
  const { project, jdk, options, output, classPath } = compilation;
  const reason = whyNotResident(jdk.major, options);
  if (reason) return reason;
  if (process.env.JDK_JAVAC_OPTIONS) return 'only the javac program reads JDK_JAVAC_OPTIONS';
  try {
    const { ok, printed, messages } = await updateUnit(ctx, {
      root: project.root,
      jdk,
      jvmArgs: [],
      options: javacOptions(compilation),
      sources,
      output,
      libraries: classPath,
      stateFile: projectPath('cache', project.root, `javac-${digest(output)}.json`),
      upstream: [],
      asProgram: true,
      prepare: () => deleteClasses(compilation),
    });
    return { ok, text: formatMessages(printed, messages), diagnostics: toDiagnostics(project, messages) };
  } catch (error) {
    ctx.signal.throwIfAborted();
    // Such as an option that javac refuses, or a JVM that died. The javac program says what is wrong, if anything is.
    log(error);
    return 'the resident compiler failed';
  }
}
