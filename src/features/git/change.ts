import { ShineError, Status } from '../../base/errors.ts';
import { realPath, toSlashes } from '../../base/fs/paths.ts';
import { withLock } from '../../base/process/lock.ts';
import { emit } from '../../core/app/events.ts';
import { runJob } from '../../core/app/jobs.ts';
import { withProgress } from '../../core/editor/ui.ts';
import { someOf } from './names.ts';
import type { Repository } from './repository.ts';
import { sweep } from './write.ts';

/** Changes a repository: one change at a time, with progress, and then the editor catches up. Ask questions before. */
export async function change<T extends object>(
  repo: Repository,
  action: string,
  work: (repo: Repository) => Promise<T>,
): Promise<T> {
  const { ctx, root } = repo;
  // `stop` and Ctrl-C end a hook that hangs. Quitting Neovim does not, as one may quit with the key that commits.
  const lasting = ctx.ui.resident ? { ...ctx, signal: new AbortController().signal } : ctx;
  const alone = async (inJob: Repository): Promise<T> => {
    await sweep(inJob);
    if (inJob.has('index.lock')) {
      const message = `${inJob.own('index.lock')} exists, so another git is at work. Wait for it; if none runs, delete the file.`;
      throw new ShineError('git-busy', message, Status.failed);
    }
    return work(inJob);
  };
  let result: T | undefined;
  try {
    const kind = `git ${action}`;
    result = await withProgress(ctx.ui, kind, () =>
      withLock(`git ${repo.gitFolder}`, () => runJob(lasting, { kind, root }, (job) => alone(repo.under(job))), {
        signal: lasting.signal,
      }),
    );
    return result;
  } finally {
    // A Neovim that has quit has no buffers to reload.
    await ctx.ui.reload().catch(() => {});
    await emit(ctx, 'GitChanged', { ...result, root, action });
  }
}

/** Those of the paths that have unsaved changes in the editor. */
export async function unsavedAmong(repo: Repository, paths: readonly string[]): Promise<string[]> {
  const unsaved = new Set((await repo.ctx.ui.unsaved()).map((file) => toSlashes(realPath(file))));
  return unsaved.size === 0 ? [] : paths.filter((path) => unsaved.has(`${repo.root}/${path}`));
}

export async function refuseUnsaved(repo: Repository, paths: readonly string[]): Promise<void> {
  const unsaved = await unsavedAmong(repo, paths);
  if (unsaved.length === 0) return;
  throw new ShineError('unsaved', `Unsaved changes in ${someOf(unsaved)}. Save them with :w, or drop them with :e!`);
}
