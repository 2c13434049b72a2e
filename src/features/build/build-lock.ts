// A project has one compiler at work at a time, across all Shine processes. A build that the user asked for goes first.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { realPath } from '../../base/fs/paths.ts';
import { type LockOptions, withLock } from '../../base/process/lock.ts';
import type { Context } from '../../core/app/context.ts';

const background = new Set<{ root: string; interrupt(): Promise<unknown> }>();

const lockName = (root: string): string => `build ${realPath(root)}`;

/** Runs work that the user is waiting for. */
export async function withBuildLock<T>(root: string, work: () => Promise<T>, options: LockOptions): Promise<T> {
  await Promise.all([...background].map((each) => each.root === root && each.interrupt()));
  return withLock(lockName(root), work, options);
}

/** Runs work that nobody asked for. A build in this process interrupts it, and it starts again afterwards. */
export async function withBackgroundBuildLock<T>(
  ctx: Context,
  root: string,
  work: (ctx: Context) => Promise<T>,
): Promise<T> {
  for (;;) {
    ctx.signal.throwIfAborted();
    const controller = new AbortController();
    const signal = AbortSignal.any([ctx.signal, controller.signal]);
    const done = withLock(lockName(root), () => work({ ...ctx, signal }), { signal });
    const entry = { root, interrupt: () => Promise.allSettled([done, controller.abort()]) };
    background.add(entry);
    try {
      return await done;
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      background.delete(entry);
    }
    // The build that interrupted takes the lock in this turn of the event loop.
    await nextTurn();
  }
}
