// A build has one compiler at work at a time, across all Shine processes. A build that the user asked for goes first.
import { setTimeout as sleep } from 'node:timers/promises';
import { realPath } from '../../base/fs/paths.ts';
import { type LockOptions, withLock } from '../../base/process/lock.ts';
import type { Context } from '../../core/app/context.ts';

/** Long enough for the build that interrupted to take the lock. */
const GIVE_WAY_MS = 100;

const lockName = (root: string): string => `build ${realPath(root)}`;

/** Runs work that the user is waiting for. */
export const withBuildLock = <T>(root: string, work: () => Promise<T>, options: LockOptions): Promise<T> =>
  withLock(lockName(root), work, { ...options, urgent: true });

/** Runs work that nobody asked for. A build in any process interrupts it, and it starts again afterwards. */
export async function withBackgroundBuildLock<T>(
  ctx: Context,
  root: string,
  work: (ctx: Context) => Promise<T>,
): Promise<T> {
  for (;;) {
    ctx.signal.throwIfAborted();
    const controller = new AbortController();
    const signal = AbortSignal.any([ctx.signal, controller.signal]);
    try {
      return await withLock(lockName(root), () => work({ ...ctx, signal }), {
        signal,
        onUrged: () => controller.abort(),
      });
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    await sleep(GIVE_WAY_MS);
  }
}
