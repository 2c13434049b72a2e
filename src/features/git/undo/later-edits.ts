// Tells the user's later edits from what a command wrote, for the snapshots that are no step.
import { pathsOf } from '../names.ts';
import type { Porcelain } from '../porcelain.ts';
import { readPrints } from '../print.ts';
import type { Repository } from '../repository.ts';
import type { SavedFile } from './format.ts';
import { readSnapshot, writeSnapshot } from './store.ts';

/** Adds to a snapshot the prints of what its command wrote. Needed where that differs from the last commit. */
export function savePrints(repo: Repository, folder: string, prints: ReadonlyMap<string, string>): Promise<void> {
  const snapshot = readSnapshot(folder);
  for (const file of snapshot.files) file.print = prints.get(file.path);
  return writeSnapshot(repo, folder, snapshot);
}

/** Those of the files that hold something which is not committed, and is not what the command wrote. */
export async function findEdited(repo: Repository, files: readonly SavedFile[], found: Porcelain): Promise<string[]> {
  const uncommitted = files.filter(({ path }) => found.unmerged.has(path) || found.changes.get(path)?.present);
  const prints = await readPrints(repo, pathsOf(uncommitted));
  return pathsOf(uncommitted.filter(({ path, print }) => prints.has(path) && prints.get(path) !== print));
}
