// Reads and writes the index by exact names. No pathspec is involved, so no name can match another file.
import type { Program } from '../../base/process/process.ts';
import { asRecords, recordsOf } from './names.ts';
import type { Entry, Stages } from './porcelain.ts';
import type { Repository } from './repository.ts';

/** What the index holds for a path. */
export interface Slot {
  /** The entry of a path that is not in conflict. */
  entry?: Entry;
  stages?: Stages;
}

/** A step that takes `entryRecords` from the file `entries`. */
export const SET_ENTRIES = 'git update-index -z --index-info <"$work/entries"';
/** A step that sets the file `entries` in the index, and writes the paths of the file `paths` from there. */
export const CHECK_OUT = `${SET_ENTRIES} && git checkout-index -f -u -z --stdin <"$work/paths"`;
/** A step that saves git from reading the changed files again at every status. */
export const REFRESH = '{ git update-index -q --unmerged --refresh >/dev/null 2>&1 || :; }';
/** A step that takes the files of `workFiles`. */
export const STAGE = `git update-index --force-remove -z --stdin <"$work/gone" &&
  git update-index --add --replace -z --stdin <"$work/present"`;

/** The index or, with `--resolve-undo`, the stages that git remembers of conflicts that were resolved. */
export async function readIndex(
  repo: Repository,
  which: '--stage' | '--resolve-undo' = '--stage',
  env?: Program['env'],
): Promise<Map<string, Slot>> {
  const slots = new Map<string, Slot>();
  for (const record of recordsOf(await repo.bytes(['ls-files', '-z', which], { env }))) {
    const tab = record.indexOf('\t');
    const [mode = '', oid = '', stage] = record.slice(0, tab).split(' ');
    const path = record.slice(tab + 1);
    if (stage === '0') {
      slots.set(path, { entry: { mode, oid } });
    } else {
      const stages = slots.get(path)?.stages ?? [undefined, undefined, undefined];
      stages[Number(stage) - 1] = { mode, oid };
      slots.set(path, { stages });
    }
  }
  return slots;
}

/**
 * Input that makes the index hold just these slots for their paths. `anyOid` tells the length of the repository's
 * names. A slot with stages and `resolved` is left as a conflict that was resolved, so that git remembers them.
 */
export function entryRecords(slots: readonly (Slot & { path: string; resolved?: boolean })[], anyOid: string): Buffer {
  const removal = (path: string): string => `0 ${'0'.repeat(anyOid.length)}\t${path}`;
  const removals = slots.filter(({ entry, stages }) => !entry || stages).map(({ path }) => removal(path));
  const additions = slots.flatMap(({ path, entry, stages = [], resolved }) => [
    ...stages.flatMap((side, at) => (side ? `${side.mode} ${side.oid} ${at + 1}\t${path}` : [])),
    ...(entry ? [`${entry.mode} ${entry.oid} 0\t${path}`] : resolved ? [removal(path)] : []),
  ]);
  // From the end, git has the fewest entries to move up.
  return asRecords([...removals.reverse(), ...additions]);
}

/** Input for `STAGE`, which makes the index hold what the working tree does. */
export function workFiles(files: readonly { path: string; present: boolean }[]): { gone: Buffer; present: Buffer } {
  const paths = (wanted: boolean): string[] => files.flatMap(({ path, present }) => (present === wanted ? path : []));
  return { gone: asRecords(paths(false).reverse()), present: asRecords(paths(true)) };
}

export const isSameEntry = (a: Entry | undefined, b: Entry | undefined): boolean =>
  a?.oid === b?.oid && a?.mode === b?.mode;

export const emptyTree = (repo: Repository): Promise<string> =>
  repo.text(['hash-object', '-t', 'tree', '--stdin'], { input: '' });
