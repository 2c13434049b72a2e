// The stored format of a snapshot: see :help shine-git-snapshots.

import { ShineError } from '../../../base/errors.ts';
import { isRecord } from '../../../base/type-guards.ts';
import type { Slot } from '../index-entries.ts';
import type { Entry } from '../porcelain.ts';
import type { Position } from '../repository.ts';

/** Version 3 only added fields, so a snapshot of version 2 is read as it is. */
export const VERSION = 3;
const OLDEST_VERSION = 2;

/** What a path holds, in short: equal texts mean equal content. */
export interface Fingerprint {
  index: string;
  /** Absent where the working tree does not matter. */
  work?: string;
}

export interface StashEntry {
  commit: string;
  message: string;
}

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
  /** The working tree held just what `entry` does, so `work` was not saved. */
  clean?: boolean;
  /** What a step left there. Until the step is done, what it found. */
  left?: Fingerprint;
  /** In a snapshot that is no step: the print of the file that the command wrote. */
  print?: string;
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
  /** Where HEAD was, with git's state files, if the command changed either. */
  resume?: Position & { notes: { path: string; oid: string }[] };
  /** The settings of the saved branches, each as a key and a value. */
  config?: [string, string][];
  /** The stashes, the newest first. */
  stashes?: StashEntry[];
  /** What a finished step left. It can be undone only while that still stands. */
  left?: { refs: Record<string, string | null>; stashes?: string[] };
  /** In a step that has stopped at conflicts: the files that had changes, and were not to be touched. */
  spared?: string[];
}

/** Fails unless the text is a snapshot that writes only inside the repository. */
export function parseSnapshot(text: string, file: string): Snapshot {
  let value: Snapshot | undefined;
  try {
    value = JSON.parse(text);
    if (value && value.version >= OLDEST_VERSION && value.version <= VERSION && isSound(value)) return value;
  } catch {
    // Reported below, as any other damage is.
  }
  if (Number(value?.version) > VERSION) {
    throw new ShineError('newer-format', `${file} was written by a newer Shine. Update Shine.`);
  }
  throw new ShineError('bad-snapshot', `${file} is damaged. Repair it, or delete its folder.`);
}

function isSound({ leaves, files, refs = {}, resume, config = [], stashes = [] }: Snapshot): boolean {
  const isInside = ({ path }: { path: string }): boolean =>
    typeof path === 'string' && !/(^|\/)(\.{0,2}|\.git)(\/|$)/i.test(path);
  const isRef = ([name, oid]: [string, string | null]): boolean => /^\S+ ([\da-f]+|null)$/.test(`${name} ${oid}`);
  const paths = [...files, ...(resume?.notes ?? [])];
  return (
    isRecord(leaves) &&
    Array.isArray(files) &&
    paths.every(isInside) &&
    Object.entries(refs).every(isRef) &&
    config.every(([key]) => key.startsWith('branch.')) &&
    stashes.every(({ commit, message }) => /^[\da-f]+ [^\n]*$/.test(`${commit} ${message}`))
  );
}
