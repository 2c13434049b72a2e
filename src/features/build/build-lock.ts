// A project has one compiler at work at a time, across all Shines. A build that the user asked for goes first.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { realPath } from '../../base/fs/paths.ts';
import { type LockOptions, withLock } from '../../base/process/lock.ts';
import type { Context } from '../../core/app/context.ts';

const unasked = new Set<{ root: string; interrupt(): Promise<unknown> }>();

const lockOf = (root: string): string => `build ${realPath(root)}`;

/** Runs work that the user is waiting for. */
export async function withBuildLock<T>(root: string, work: () => Promise<T>, options: LockOptions): Promise<T> {
  await Promise.all([...unasked].map((each) => each.root === root && each.interrupt()));
  return withLock(lockOf(root), work, options);
}

/** Runs work that nobody asked for. A build of this process interrupts it, and it starts again after that. */
export async function withBackgroundBuildLock<T>(
  ctx: Context,
  root: string,
  work: (ctx: Context) => Promise<T>,
): Promise<T> {
  for (;;) {
    ctx.signal.throwIfAborted();
    const controller = new AbortController();
    const { signal } = controller;
    const abort = (): void => controller.abort();
    const done = withLock(lockOf(root), () => work({ ...ctx, signal }), { signal });
    const entry = { root, interrupt: () => Promise.allSettled([done, abort()]) };
    unasked.add(entry);
    ctx.signal.addEventListener('abort', abort);
    try {
      return await done;
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      ctx.signal.removeEventListener('abort', abort);
      unasked.delete(entry);
    }
    // The build that interrupted takes the lock in this turn of the event loop.
    await nextTurn();
  }
}
