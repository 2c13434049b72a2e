// The stored format of a snapshot: see :help shine-git-snapshots.

import { ShineError } from '../../../base/errors.ts';
import { isRecord } from '../../../base/type-guards.ts';
import type { Slot } from '../index-entries.ts';
import type { Entry } from '../porcelain.ts';
import type { Position } from '../repository.ts';

export const VERSION = 2;

export interface SavedFile extends Slot {
  path: string;
  /** What the working tree held: its mode has all of the permissions. Null for no file, absent if it is not touched. */
  work?: Entry | null;
  /** Its `stages` are those of a conflict that was resolved. */
  resolved?: boolean;
  /** Added with `git add -N`. */
  intent?: boolean;
  /** Its `entry` differed from HEAD's. */
  staged?: boolean;
}

export interface Snapshot {
  version: number;
  /** What was about to be done. */
  action: string;
  time: string;
  /** Where that left the repository. */
  leaves: Position;
  files: SavedFile[];
  /** The object of each saved ref, or null if it did not exist. */
  refs?: Record<string, string | null>;
  /** Where it was before an abort, with git's state files. */
  resume?: Position & { notes: { path: string; oid: string }[] };
}

/** Fails unless the text is a snapshot that writes only inside the repository. */
export function parseSnapshot(text: string, file: string): Snapshot {
  let value: Snapshot | undefined;
  try {
    value = JSON.parse(text);
    if (value?.version === VERSION && isSound(value)) return value;
  } catch {
    // Reported below, as any other damage is.
  }
  if (Number(value?.version) > VERSION) {
    throw new ShineError('newer-format', `${file} was written by a newer Shine. Update Shine.`);
  }
  throw new ShineError('bad-snapshot', `${file} is damaged. Repair it, or delete its folder.`);
}

function isSound({ leaves, files, refs = {}, resume }: Snapshot): boolean {
  const isInside = ({ path }: { path: string }): boolean =>
    typeof path === 'string' && !/(^|\/)(\.{0,2}|\.git)(\/|$)/i.test(path);
  const isRef = ([name, oid]: [string, string | null]): boolean => /^\S+ ([\da-f]+|null)$/.test(`${name} ${oid}`);
  const paths = [...files, ...(resume?.notes ?? [])];
  return isRecord(leaves) && Array.isArray(files) && paths.every(isInside) && Object.entries(refs).every(isRef);
}
