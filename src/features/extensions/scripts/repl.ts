import { setTimeout as sleep } from 'node:timers/promises';
import { asShineError, ShineError } from '../../../base/errors.ts';
import { tryStat } from '../../../base/fs/paths.ts';
import { type Context, createContext } from '../../../core/app/context.ts';
import { runJob } from '../../../core/app/jobs.ts';
import { onlyTrusted, rootOf } from '../files.ts';
import { runScript } from '../run-command.ts';
import { findScript } from './manage.ts';

/** Polling sees a save however the editor makes it, also through a link or by renaming. */
const POLL_MS = 150;

const readChangeTime = (file: string): number | undefined => tryStat(file)?.ctimeMs;

/** Runs a script now and after each save of it, until stopped. A save ends a run that is still going. */
export async function repl(origin: Context, name: string, args: readonly string[]): Promise<{ runs: number }> {
  const script = findScript(origin, 'script', name);
  let runs = 0;
  await runJob(origin, { kind: `repl of ${name}`, root: rootOf(origin) }, async (ctx) => {
    while (!ctx.signal.aborted) {
      if (onlyTrusted(ctx, [script]).length === 0) {
        throw new ShineError('untrusted', `${script.file} is not trusted. Run: ${ctx.ui.commandPrefix} trust`);
      }
      const stamp = readChangeTime(script.file);
      const round = new AbortController();
      runs++;
      const run = runOnce(createContext({ ...ctx, signal: round.signal }), script.file, args);
      while (!ctx.signal.aborted && (readChangeTime(script.file) ?? stamp) === stamp) await sleep(POLL_MS);
      round.abort();
      await run;
    }
  });
  return { runs };
}

async function runOnce(ctx: Context, file: string, args: readonly string[]): Promise<void> {
  const stop = ctx.ui.resident ? `${ctx.ui.commandPrefix} stop` : 'Ctrl-C';
  try {
    const { status } = await runScript(ctx, file, args);
    ctx.ui.print(`Ended with status ${status}. A save runs it again; ${stop} ends this`, status ? 'error' : 'info');
  } catch (error) {
    if (!ctx.signal.aborted) ctx.ui.print(asShineError(error).message, 'error');
  }
}
