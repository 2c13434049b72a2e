import { ShineError } from '../../base/errors.ts';
import { drained, start } from '../../base/process/process.ts';
import { decodeText } from '../../base/text/encoding.ts';
import type { Context } from '../../core/app/context.ts';
import type { Call } from './call.ts';
import { resolveProgram } from './launch.ts';

export const PROBE_SECONDS = 5;
const MAX_ANSWER_BYTES = 1 << 20;

/** Asks an extension about itself, within limits of time and size. Gives what it printed. */
export async function probe(ctx: Context, call: Call): Promise<string> {
  const refuse = (problem: string): ShineError =>
    new ShineError('no-answer', `${call.file} ${problem}. Run it by hand with: ${call.args.join(' ')}`);
  const tooSlow = `gave no answer within ${PROBE_SECONDS} seconds`;
  const timeout = AbortSignal.timeout(PROBE_SECONDS * 1000);
  const program = await resolveProgram({ ...ctx, signal: timeout }, call).catch((error) => {
    throw timeout.aborted ? refuse(tooSlow) : error;
  });
  const env = { ...program.env, SHINE_PROBING: '1' };
  const child = await start({ ...program, env, signal: ctx.signal }, { stdio: ['ignore', 'pipe', 'pipe'] });
  let problem: string | undefined;
  const giveUp = (why: string): void => {
    problem ??= why;
    void child.stop(0);
    for (const pipe of child.process.stdio) pipe?.destroy();
  };
  const timer = setTimeout(giveUp, PROBE_SECONDS * 1000, tooSlow);
  const pieces: Buffer[] = [];
  let size = 0;
  let errorOutput = '';
  child.process.stdout?.on('data', (piece: Buffer) => {
    pieces.push(piece);
    size += piece.length;
    if (size > MAX_ANSWER_BYTES) giveUp(`gave an answer past the limit of ${MAX_ANSWER_BYTES >> 20} MB`);
  });
  child.process.stderr?.setEncoding('utf8').on('data', (text) => (errorOutput = (errorOutput + text).slice(-2000)));
  const status = await drained(child);
  clearTimeout(timer);
  ctx.signal.throwIfAborted();
  if (problem) throw refuse(problem);
  if (status !== 0 && size === 0 && errorOutput.trim()) throw refuse(`failed (${likelyCause(errorOutput)})`);
  return decodeText(Buffer.concat(pieces)).text;
}

/** The line of an extension's standard error that best tells why it failed. */
export function likelyCause(errorOutput: string): string {
  const lines = errorOutput.trim().split(/\r?\n/);
  return (lines.findLast((line) => /error/i.test(line)) ?? lines.at(-1) ?? '').trim();
}
