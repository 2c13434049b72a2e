// Git does not note which stash it applied, yet backing out of its conflicts must spare the work that was there before.
import { isSameEntry } from '../index-entries.ts';
import { filesOf, storeFiles } from '../objects.ts';
import { between } from '../overwrite-guard.ts';
import type { Change, Porcelain } from '../porcelain.ts';
import type { Repository } from '../repository.ts';
import { WorkTree } from '../work-tree.ts';
import type { Conflict } from './list.ts';

export interface Popped {
  /** What was staged besides. */
  unrelated: Change[];
  /** The stash's untracked files that are still as it has them. */
  brought: string[];
}

/** Finds the newest stash that holds a side of the conflicts, and tells its changes from the rest. */
export async function poppedStash(repo: Repository, found: Porcelain, conflicts: Conflict[]): Promise<Popped> {
  const stashes = repo.has('SQUASH_MSG') ? '' : await repo.ask('rev-list', '--walk-reflogs', 'refs/stash', '--');
  for (const stash of stashes?.match(/\w+/g) ?? []) {
    const changed = await between(repo, `${stash}^`, stash);
    const files = await filesOf(repo, stash);
    const paths = new Set(changed.map(({ path }) => path));
    if (!conflicts.some(({ path, stages }) => paths.has(path) && isSameEntry(files.get(path), stages[2]))) continue;
    for (const { path } of conflicts) paths.add(path);
    const tree = new WorkTree(repo);
    const untracked = [...(await filesOf(repo, `${stash}^3`))].filter(
      ([path]) => found.changes.get(path)?.code === '??' && tree.file(path)?.isFile(),
    );
    const names = untracked.map(([path]) => path);
    const oids = await storeFiles(repo, names, true);
    return {
      unrelated: [...found.changes.values()].filter(({ path, code }) => /^[AMTD]/.test(code) && !paths.has(path)),
      brought: untracked.flatMap(([path, { oid }], at) => (oid === oids[at] ? path : [])),
    };
  }
  return { unrelated: [], brought: [] };
}
