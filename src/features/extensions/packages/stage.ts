// Replaces a package's entries in a folder so that a failure, or a kill at any moment, leaves the old version.
//
// The work happens in a stage inside the folder: `new/` holds the new files, `old/` the replaced ones. While the
// journal exists, the change is not final, and whoever next finds a dead process's stage undoes it.
import { type Dirent, lstatSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import { listFolder } from '../../../base/fs/folders.ts';
import { log } from '../../../base/log.ts';
import { isRunning } from '../../../base/process/is-running.ts';
import { readStored, type StoredFormat, writeState } from '../../../core/config/store.ts';
import { isPlainName } from '../names.ts';

const NAMES = v.array(v.pipe(v.string(), v.check(isPlainName)));
const JOURNAL: StoredFormat<{ removed: string[]; added: string[] }> = {
  version: 1,
  schema: v.object({ removed: NAMES, added: NAMES }),
};
const STAGE = /^\.shine-stage-(\d+)-\d+$/;

const active = new Set<string>();
let stages = 0;

export interface Stage {
  path: string;
  /** For the new files. */
  fresh: string;
  /** Moves `removed` out of the folder and `added` into it from `fresh`. Gives the removed ones' new paths. */
  swap(removed: string[], added: string[]): string[];
}

/** Runs work with a new stage in a folder. Its swap is undone unless it succeeds. */
export async function withStage<T>(folder: string, work: (stage: Stage) => Promise<T>): Promise<T> {
  undoInterrupted(folder, listFolder(folder));
  const path = newStagePath(folder);
  const [fresh, old] = [join(path, 'new'), join(path, 'old')];
  const swap = (removed: string[], added: string[]): string[] => {
    writeState(journalOf(path), JOURNAL, { removed, added });
    for (const name of removed) renameSync(join(folder, name), join(old, name));
    for (const name of added) renameSync(join(fresh, name), join(folder, name));
    return removed.map((name) => join(old, name));
  };
  for (const part of [fresh, old]) mkdirSync(part, { recursive: true });
  active.add(path);
  try {
    const result = await work({ path, fresh, swap });
    rmSync(journalOf(path), { force: true });
    return result;
  } finally {
    active.delete(path);
    undo(path);
  }
}

/** Undoes what killed processes left among a folder's entries. Says whether there was anything. */
export function undoInterrupted(folder: string, entries: readonly Dirent[]): boolean {
  const abandoned = entries.filter((entry) => {
    const pid = Number(STAGE.exec(entry.name)?.[1]);
    const inUse = pid && (pid === process.pid ? active.has(join(folder, entry.name)) : isRunning(pid));
    return pid && !inUse && entry.isDirectory();
  });
  for (const { name } of abandoned) {
    try {
      // Of several processes that find it, only one can rename it.
      const claimed = newStagePath(folder);
      renameSync(join(folder, name), claimed);
      undo(claimed);
    } catch (error) {
      log(error);
    }
  }
  return abandoned.length > 0;
}

const newStagePath = (folder: string): string => join(folder, `.shine-stage-${process.pid}-${Date.now()}${stages++}`);
const journalOf = (stage: string): string => join(stage, 'journal.json');
const lstat = (path: string) => lstatSync(path, { throwIfNoEntry: false });

/** Each step can be repeated, so this too may be killed. */
function undo(stage: string): void {
  const [folder, fresh, old] = [dirname(stage), join(stage, 'new'), join(stage, 'old')];
  const journal = readStored(journalOf(stage), JOURNAL);
  if (lstat(journalOf(stage))) {
    // A stage may come with a clone, and then its links could lead anywhere.
    if (!journal || ![fresh, old].every((part) => lstat(part)?.isDirectory()))
      return void renameSync(stage, `${stage}.damaged`);
    const move = (name: string, from: string, to: string): void => {
      if (lstat(join(from, name)) && !lstat(join(to, name))) renameSync(join(from, name), join(to, name));
    };
    for (const name of journal.added) move(name, folder, fresh);
    for (const name of journal.removed) move(name, old, folder);
    // Someone may have put something in the old version's place meanwhile. Neither may be lost.
    if (journal.removed.some((name) => lstat(join(old, name)))) return void renameSync(stage, `${stage}.kept`);
    rmSync(journalOf(stage));
  }
  rmSync(stage, { recursive: true, force: true });
}
