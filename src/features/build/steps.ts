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

interface Outcome<Status> {
  argv: readonly string[];
  status: Status;
  diagnostics: Diagnostic[];
}

/** Runs steps in order with their output in the console. After a failure only those marked `always` run. */
export async function runSteps(
  ctx: Context,
  project: Project,
  steps: readonly Step[],
  onReason?: (reason: string) => void,
): Promise<BuildResult> {
  const result: BuildResult = { ok: true, commands: [], diagnostics: [], fast: false };
  const seen = new Set<string>();
  for (const step of steps) {
    if (!result.ok && !step.always) continue;
    const { argv, status, diagnostics } = await runQuickest(ctx, project, step, result, onReason);
    if (argv.length) result.commands.push([...argv]);
    for (const diagnostic of diagnostics) {
      const key = JSON.stringify(diagnostic);
      if (!seen.has(key)) result.diagnostics.push({ ...diagnostic, file: toSlashes(diagnostic.file) });
      seen.add(key);
    }
    if (status !== 0) {
      result.ok = false;
      result.failure ??= `${basename(argv[0] ?? 'The compiler')} ended with status ${status}`;
    }
  }
  return result;
}

/** Runs the step itself, and gives its status. */
export const runProgram = (ctx: Context, project: Project, step: Step, onText: OnText): Promise<number> =>
  step.run?.(ctx, onText) ?? stream(toProgram(ctx, project, step), onText);

/** Runs a step in its resident compiler if that can do it, else as it is. Notes which in the result. */
async function runQuickest(
  ctx: Context,
  project: Project,
  step: Step,
  result: BuildResult,
  onReason?: (reason: string) => void,
): Promise<Outcome<number>> {
  const { resident, argv, parse } = step;
  const tried = typeof resident === 'object' ? await runStep(ctx, { argv, parse, ...resident }) : undefined;
  const answer = tried?.status ?? resident;
  if (tried && typeof answer === 'number') {
    result.fast = result.reason === undefined;
    return { ...tried, status: answer };
  }
  if (typeof answer === 'string') {
    result.fast = false;
    result.reason ??= answer;
    onReason?.(answer);
  }
  return runStep(ctx, { argv, parse, run: (ctx, onText) => runProgram(ctx, project, step, onText) });
}

async function runStep<Status extends number | string>(
  ctx: Context,
  step: Pick<Step, 'argv' | 'parse'> & { run(ctx: Context, onText: OnText): Promise<Status> },
): Promise<Outcome<Status>> {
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
  const status = await step.run(ctx, onText);
  ctx.signal.throwIfAborted();
  readers.stderr.end();
  readers.stdout.end();
  const found = typeof status === 'number' ? step.parse?.([...lines.stderr, ...lines.stdout], status) : [];
  return { argv: step.argv, status, diagnostics: found ?? [] };
}
