import { ShineError, Status } from '../../base/errors.ts';
import { withLock } from '../../base/process/lock.ts';
import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { runJob } from '../../core/app/jobs.ts';
import { withProgress } from '../../core/editor/ui.ts';
import type { Repository } from './repository.ts';
import { cleanUpScratch } from './write.ts';

/** `stop` and Ctrl-C end a hook that hangs. Quitting Neovim does not, as one may quit with the key that commits. */
export const outliveEditor = (ctx: Context): Context =>
  ctx.ui.resident ? { ...ctx, signal: new AbortController().signal } : ctx;

export const withRepositoryLock = <T>(repo: Repository, work: () => Promise<T>): Promise<T> =>
  withLock(`git ${repo.location.gitFolder}`, work, { signal: repo.ctx.signal });

/** Changes a repository: one change at a time, with progress, and then the editor catches up. Ask questions before. */
export async function changeRepository<T extends object>(
  opened: Repository,
  action: string,
  work: (repo: Repository) => Promise<T>,
): Promise<T> {
  const { ctx, root } = opened;
  const [lasting, kind] = [outliveEditor(ctx), `git ${action}`];
  const run = async (job: Context): Promise<T> => {
    const repo = opened.withContext(job);
    await cleanUpScratch(repo);
    if (!repo.has('index.lock')) return work(repo);
    const message = `${repo.gitPath('index.lock')} exists, so another git is at work. Wait for it; if none runs, delete the file.`;
    throw new ShineError('git-busy', message, Status.failed);
  };
  let result: T | undefined;
  try {
    result = await withProgress(ctx.ui, kind, () =>
      withRepositoryLock(opened.withContext(lasting), () => runJob(lasting, { kind, root }, run)),
    );
    return result;
  } finally {
    // A Neovim that has quit has no buffers to reload.
    await ctx.ui.reload().catch(() => {});
    await emit(ctx, 'GitChanged', { ...result, root, action });
  }
}
