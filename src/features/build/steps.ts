import { basename } from 'node:path';
import { toSlashes } from '../../base/fs/paths.ts';
import { stream } from '../../base/process/process.ts';
import { readLines } from '../../base/text/lines.ts';
import type { Context } from '../../core/app/context.ts';
import type { Diagnostic } from '../../core/editor/diagnostic.ts';
import type { Project } from '../project/language-api.ts';
import type { OnText, Step } from './language-api.ts';
import { toProgram } from './launch.ts';
import type { BuildResult } from './result.ts';

/** Output past this is still shown, but not searched for diagnostics. */
const MAX_PARSED_CHARACTERS = 16 << 20;

/** Runs steps in order with their output in the console. After a failure only those marked `always` run. */
export async function runSteps(ctx: Context, project: Project, steps: readonly Step[]): Promise<BuildResult> {
  const result: BuildResult = { ok: true, commands: [], diagnostics: [] };
  const seen = new Set<string>();
  for (const step of steps) {
    if (!result.ok && !step.always) continue;
    result.commands.push([...step.argv]);
    const { status, diagnostics } = await runStep(ctx, project, step);
    for (const diagnostic of diagnostics) {
      const key = JSON.stringify(diagnostic);
      if (!seen.has(key)) result.diagnostics.push({ ...diagnostic, file: toSlashes(diagnostic.file) });
      seen.add(key);
    }
    if (status !== 0) {
      result.ok = false;
      result.failure ??= `${basename(step.argv[0] ?? '')} ended with status ${status}`;
    }
  }
  return result;
}

async function runStep(
  ctx: Context,
  project: Project,
  step: Step,
): Promise<{ status: number; diagnostics: Diagnostic[] }> {
  const lines = { stderr: [] as string[], stdout: [] as string[] };
  const readers = {
    stderr: readLines((line) => lines.stderr.push(line)),
    stdout: readLines((line) => lines.stdout.push(line)),
  };
  const room = { stderr: MAX_PARSED_CHARACTERS, stdout: MAX_PARSED_CHARACTERS };
  const onText: OnText = (text, name) => {
    ctx.ui.output(text, name);
    room[name] -= text.length;
    if (step.parse && room[name] > 0) readers[name].write(text);
  };
  const status = await (step.run ? step.run(ctx, onText) : stream(toProgram(ctx, project, step), onText));
  ctx.signal.throwIfAborted();
  readers.stderr.end();
  readers.stdout.end();
  return { status, diagnostics: step.parse?.([...lines.stderr, ...lines.stdout], status) ?? [] };
}
