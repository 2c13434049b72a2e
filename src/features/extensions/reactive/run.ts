import type { Readable } from 'node:stream';
import { asShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { profilesOf } from '../call.ts';
import { runProtocol } from '../protocol/run-script.ts';

/** Runs a reactive script for one event, or as a service for a stream of them. A failure is shown, not thrown. */
export async function runReactive(
  ctx: Context,
  file: string,
  given: { event?: string; events?: Readable },
): Promise<void> {
  const [global, local] = profilesOf(ctx);
  const event = given.event === undefined ? [] : [given.event];
  const variables = { event, 'global-profile': [global], 'local-profile': [local] };
  try {
    await runProtocol(
      ctx,
      { file, args: [...event, global, local], variables },
      { role: 'reactive', input: given.events },
    );
  } catch (error) {
    if (!ctx.signal.aborted) ctx.ui.print(asShineError(error, file).message, 'error');
  }
}
