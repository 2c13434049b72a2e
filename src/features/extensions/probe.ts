import { ShineError } from '../../base/errors.ts';
import { stream } from '../../base/process/process.ts';
import type { Context } from '../../core/app/context.ts';
import type { Call } from './call.ts';
import { resolveProgram } from './launch.ts';

export const PROBE_SECONDS = 5;
const MAX_ANSWER = 1 << 20;

/** Asks an extension about itself, within limits of time and size. Gives what it printed. */
export async function probe(ctx: Context, call: Call): Promise<string> {
  const refuse = (problem: string): ShineError =>
    new ShineError('no-answer', `${call.file} ${problem}. Run it by hand with: ${call.args.join(' ')}`);
  const limits = new AbortController();
  const giveUp = (problem: string): void => limits.abort(refuse(problem));
  const timer = setTimeout(giveUp, PROBE_SECONDS * 1000, `gave no answer within ${PROBE_SECONDS} seconds`);
  const output = { stdout: '', stderr: '' };
  try {
    const signal = AbortSignal.any([ctx.signal, limits.signal]);
    const program = await resolveProgram({ ...ctx, signal }, { ...call, env: { SHINE_PROBING: '1' } });
    const status = await stream(program, (text, name) => {
      output[name] = (output[name] + text).slice(-MAX_ANSWER - 1);
      if (output.stdout.length > MAX_ANSWER) giveUp(`gave an answer past the limit of ${MAX_ANSWER >> 20} MB`);
    });
    if (status !== 0 && !output.stdout && output.stderr.trim()) throw refuse(`failed (${likelyCause(output.stderr)})`);
    return output.stdout.replace(/^\ufeff/, '');
  } finally {
    clearTimeout(timer);
  }
}

/** The line of an extension's standard error that best tells why it failed. */
export function likelyCause(errorOutput: string): string {
  const lines = errorOutput.trim().split(/\r?\n/);
  return (lines.findLast((line) => /error/i.test(line)) ?? lines.at(-1) ?? '').trim().slice(-2000);
}
