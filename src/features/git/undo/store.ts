// Each snapshot is a folder with a manifest and git objects of its own. No ref leads there, so no push or clone
// carries it, and `git gc` never looks into it.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeAtomically } from '../../../base/fs/atomic-write.ts';
import { listFolder } from '../../../base/fs/folders.ts';
import { shortHash } from '../../../base/text/hash.ts';
import type { Git } from '../git.ts';
import { type Repository, readTrimmed } from '../repository.ts';
import { withScratch } from '../write.ts';
import { parseSnapshot, type Snapshot } from './format.ts';

const MAX_SNAPSHOTS = 200;
export const MANIFEST = 'snapshot.json';
/** Starts the name of each pack that was copied from the repository. */
const COPIED = 'copied';

function historyFolder({ location: { gitFolder, commonFolder } }: Repository, workTree?: string): string {
  workTree ??= gitFolder === commonFolder ? 'main' : shortHash(basename(gitFolder));
  return join(commonFolder, 'shine-undo', workTree);
}

/** The folders of a working tree's snapshots, the newest first. */
export function listSnapshots(repo: Repository, workTree?: string): string[] {
  const history = historyFolder(repo, workTree);
  const numbers = listFolder(history).flatMap(({ name }) => (/^\d+$/.test(name) ? name : []));
  return numbers.sort((a, b) => Number(b) - Number(a)).map((number) => join(history, number));
}

export const readSnapshot = (folder: string): Snapshot =>
  parseSnapshot(readTrimmed(join(folder, MANIFEST)) ?? '', join(folder, MANIFEST));

/** What a kill leaves in a scratch folder is cleaned up; a temporary file in the snapshot's own would stay. */
export const writeSnapshot = (repo: Repository, folder: string, snapshot: Snapshot): Promise<void> =>
  withScratch(repo, async (scratch) => {
    writeAtomically(join(scratch, MANIFEST), JSON.stringify(snapshot));
    renameSync(join(scratch, MANIFEST), join(folder, MANIFEST));
  });

export const removeSnapshot = (folder: string): void => rmSync(folder, { recursive: true, force: true });

/** Where a step waits, outside the numbered ones, while its merge or rebase has stopped. */
export const stoppedFolder = (repo: Repository): string => join(historyFolder(repo), 'stopped');

/** The repository, with a snapshot's objects in place of its own. */
export const withObjectsOf = (repo: Repository, folder: string): Git =>
  repo.at(repo.root, { GIT_OBJECT_DIRECTORY: folder });

/** Adds a snapshot, whole or not at all, and gives its folder. `fill` stores its objects, and gives its manifest. */
export function addSnapshot(
  repo: Repository,
  fill: (folder: string, scratch: string) => Promise<string>,
  workTree?: string,
): Promise<string> {
  return withScratch(repo, async (scratch) => {
    const folder = join(scratch, 'snapshot');
    mkdirSync(join(folder, 'pack'), { recursive: true });
    writeFileSync(join(folder, MANIFEST), await fill(folder, scratch));
    return makeNewest(repo, folder, workTree);
  });
}

/** Moves a snapshot's folder to the top of the history, and drops the oldest. Gives its new place. */
export function makeNewest(repo: Repository, folder: string, workTree?: string): string {
  const [history, older] = [historyFolder(repo, workTree), listSnapshots(repo, workTree)];
  const place = join(history, String(Number(basename(older[0] ?? '0')) + 1).padStart(8, '0'));
  mkdirSync(history, { recursive: true });
  renameSync(folder, place);
  older.slice(MAX_SNAPSHOTS - 1).forEach(removeSnapshot);
  return place;
}

/** Copies objects into a snapshot's folder, with all that they lead to, short of what the commit `except` does. */
export async function copyObjects(repo: Git, folder: string, oids: string[], except?: string | null): Promise<void> {
  if (oids.every((oid) => oid === except)) return;
  const input = [...new Set(oids), ...(except ? [`^${except}`] : []), ''].join('\n');
  const options = ['-q', '--revs', '--window=0', '--missing=allow-any'];
  await repo.bytes(['pack-objects', ...options, join(folder, 'pack', COPIED)], { input });
}

/** Gives the repository back the objects that `copyObjects` took from it, which a `git gc` may have removed since. */
export async function returnObjects(repo: Repository, folder: string): Promise<void> {
  for (const { name } of listFolder(join(folder, 'pack'))) {
    if (!name.startsWith(COPIED) || !name.endsWith('.pack')) continue;
    await repo.bytes(['unpack-objects', '-q'], { input: readFileSync(join(folder, 'pack', name)) });
  }
}
