import { realPath } from './paths.ts';

/** Runs a read-modify-write of a file while no other Shine, and no other command of this one, does the same. */
export async function withFileLock<T>(path: string, update: () => T | Promise<T>): Promise<T> {
  // Loaded late, as most commands only read.
  const { withLock } = await import('../process/lock.ts');
  return withLock(`edit ${realPath(path)}`, async () => update());
}
