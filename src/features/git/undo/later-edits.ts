// Tells the user's later edits from what a command wrote, for the snapshots that are no step.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { pathsOf } from '../names.ts';
import type { Porcelain } from '../porcelain.ts';
import { readPrints } from '../print.ts';
import type { Repository } from '../repository.ts';
import { withScratch } from '../write.ts';
import type { SavedFile } from './format.ts';
import { MANIFEST, readSnapshot, writeSnapshot } from './store.ts';

/** Adds to a snapshot the prints of what its command wrote. Needed where that differs from the last commit. */
export function savePrints(repo: Repository, folder: string, prints: ReadonlyMap<string, string>): Promise<void> {
  const snapshot = readSnapshot(folder);
  for (const file of snapshot.files) file.print = prints.get(file.path);
  // What a kill leaves in a scratch folder is cleaned up; a temporary file in the snapshot's own would stay.
  return withScratch(repo, async (scratch) => {
    writeSnapshot(scratch, snapshot);
    renameSync(join(scratch, MANIFEST), join(folder, MANIFEST));
  });
}

/** Those of the files that hold something which is not committed, and is not what the command wrote. */
export async function findEdited(repo: Repository, files: readonly SavedFile[], found: Porcelain): Promise<string[]> {
  const uncommitted = files.filter(({ path }) => found.unmerged.has(path) || found.changes.get(path)?.present);
  const prints = await readPrints(repo, pathsOf(uncommitted));
  return pathsOf(uncommitted.filter(({ path, print }) => prints.has(path) && prints.get(path) !== print));
}
