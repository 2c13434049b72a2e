// Git does not record which stash it applied, yet aborting its conflicts must keep the work that was there before.

import { isSameEntry } from '../index-entries.ts';
import { pathsOf } from '../names.ts';
import { storeFiles } from '../objects.ts';
import { type Change, isStaged, type Porcelain } from '../porcelain.ts';
import type { Repository } from '../repository.ts';
import { readTree, touchedByCheckout } from '../touched-paths.ts';
import { WorkTree } from '../work-tree.ts';
import type { Conflict } from './list.ts';

export interface AppliedStash {
  /** What was staged besides. */
  unrelated: Change[];
  /** The stash's untracked files that are still as it has them. */
  brought: string[];
}

/** Finds the newest stash that holds a side of the conflicts, and tells its changes from the rest. */
export async function findAppliedStash(
  repo: Repository,
  found: Porcelain,
  conflicts: Conflict[],
): Promise<AppliedStash> {
  const stashes = repo.has('SQUASH_MSG') ? '' : await repo.query('rev-list', '--walk-reflogs', 'refs/stash', '--');
  for (const stash of stashes?.match(/\w+/g) ?? []) {
    const changed = await touchedByCheckout(repo, `${stash}^`, stash);
    const files = await readTree(repo, stash);
    const paths = new Set(pathsOf(changed));
    if (!conflicts.some(({ path, stages }) => paths.has(path) && isSameEntry(files.get(path), stages[2]))) continue;
    for (const { path } of conflicts) paths.add(path);
    const tree = new WorkTree(repo);
    const untracked = [...(await readTree(repo, `${stash}^3`))].filter(
      ([path]) => found.changes.get(path)?.code === '??' && tree.file(path)?.isFile(),
    );
    const names = untracked.map(([path]) => path);
    const oids = await storeFiles(repo, names, true);
    return {
      unrelated: [...found.changes.values()].filter((row) => isStaged(row) && !paths.has(row.path)),
      brought: untracked.flatMap(([path, entry], at) => (entry?.oid === oids[at] ? path : [])),
    };
  }
  return { unrelated: [], brought: [] };
}
