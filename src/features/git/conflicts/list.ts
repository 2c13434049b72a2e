// Git remembers the stages of a conflict that was resolved, so the list is worked out from the index alone.

import { readFileSync } from 'node:fs';
import { plural } from '../../../base/text/format-text.ts';
import { isSameEntry, readIndex } from '../index-entries.ts';
import { asRecords, recordsOf } from '../names.ts';
import { readObjects } from '../objects.ts';
import { type Entry, GITLINK, type Porcelain, type Stages } from '../porcelain.ts';
import { printOf } from '../print.ts';
import type { Repository, State } from '../repository.ts';
import { WorkTree } from '../work-tree.ts';
import { keyOf, readDecisions } from './decisions.ts';
import { unmarkSides } from './marked-stages.ts';
import { DEFAULT_MARKER_SIZE, findMarkersIn, MAX_TEXT_BYTES } from './markers.ts';
import { isResolving, readKeptObjects } from './resolving-state.ts';

/** Git calls a file binary if it has a NUL this early. */
const PROBE_BYTES = 8000;

export const isBinary = (bytes: Buffer): boolean => bytes.subarray(0, PROBE_BYTES).includes(0);

export type Choice = 'ours' | 'theirs' | 'delete';

export interface Conflict {
  path: string;
  code: string;
  choices: readonly Choice[];
  resolved: boolean;
  /** Both sides are text, so it can be resolved by editing. */
  text: boolean;
  choice: Choice | null;
  /** Where it stands, for people. */
  note: string;
  markerSize: number;
  /** Its `working-tree-encoding`. */
  encoding?: string;
  stages: Stages;
  /** The index does not hold it as the working tree does. */
  pending: boolean;
}

/** By which of base, ours and theirs exist. */
const CODES: Readonly<Record<string, [code: string, ...choices: Choice[]]>> = {
  '111': ['UU', 'ours', 'theirs'],
  '011': ['AA', 'ours', 'theirs'],
  '101': ['DU', 'delete', 'theirs'],
  '110': ['UD', 'ours', 'delete'],
  '100': ['DD', 'delete'],
  '010': ['AU', 'ours', 'delete'],
  '001': ['UA', 'delete', 'theirs'],
};

const CHOSEN = { ours: 'kept ours', theirs: 'kept theirs', delete: 'deleted' };
const AUTOMATIC = 'merged automatically';
const TEXT_DRIVERS = ['unspecified', 'set', 'text', 'union'];

export async function listConflicts(repo: Repository, found: Porcelain, state: State): Promise<Conflict[]> {
  if (!isResolving(repo, found, state)) return [];
  const all = new Map(found.unmerged);
  for (const [path, { stages }] of await readIndex(repo, '--resolve-undo')) {
    if (stages && !all.has(path)) all.set(path, stages);
  }
  if (all.size === 0) return [];
  const [index, attributes] = await Promise.all([
    all.size > found.unmerged.size ? readIndex(repo) : undefined,
    readAttributes(repo, [...all.keys()]),
  ]);
  const sizeOf = (path: string): number => attributes.get(path)?.size ?? DEFAULT_MARKER_SIZE;
  const marked = await unmarkSides(repo, state, all, sizeOf);
  const tree = new WorkTree(repo);
  const kept = new Set(readKeptObjects(repo, found));
  const decisions = readDecisions(repo);
  const notReplayed = repo.read('MERGE_RR');

  const readFile = (path: string, stages: Stages) => {
    const info = tree.file(path);
    const bytes = info?.isFile() && info.size <= MAX_TEXT_BYTES ? readFileSync(tree.absolute(path)) : Buffer.of();
    const { left, note } = readMarkers(bytes, stages, sizeOf(path));
    const isAutomatic = !note && decisions[keyOf(stages)]?.print === printOf(bytes);
    return { info, note, isAutomatic, isMerged: isAutomatic || (left > 0 && !isBinary(bytes)) };
  };
  const files = [...all].map(([path, stages]) => ({ path, stages, ...readFile(path, stages) }));
  // Reading every version takes as long as the merge did, and what was merged by lines is known to be text.
  const unknown = files.filter(({ stages, isMerged }) => !isMerged && isBothFiles(stages));
  const binary = await findBinary(
    repo,
    unknown.map(({ stages }) => stages),
  );

  const describe = ({ path, stages, info, note, isAutomatic }: (typeof files)[number]): Conflict => {
    const [code = 'UU', ...choices] = CODES[stages.map((side) => (side ? 1 : 0)).join('')] ?? [];
    const [driver, size] = [attributes.get(path)?.driver ?? '', sizeOf(path)];
    const unmerged = found.unmerged.has(path);
    const entry = index?.get(path)?.entry;
    const edited = entry?.mode !== GITLINK && /^.[MTD]/.test(found.changes.get(path)?.code ?? '');
    const pending = unmerged || edited;
    const text =
      isBothFiles(stages) &&
      TEXT_DRIVERS.includes(driver) &&
      !stages.some((side) => side && binary.has(side.oid)) &&
      (info?.size ?? 0) <= MAX_TEXT_BYTES;
    const about = {
      path,
      code,
      choices,
      text,
      markerSize: size,
      encoding: attributes.get(path)?.encoding,
      stages,
      pending,
    };
    const standing = (resolved: boolean, note: string): Conflict => ({ ...about, resolved, choice: null, note });

    const choice = unmerged ? undefined : choiceOf(stages, edited && !info ? undefined : entry, edited);
    if (choice && !marked.has(entry?.oid ?? '')) return { ...standing(true, CHOSEN[choice]), choice };
    if (!pending && entry && kept.has(entry.oid)) return standing(true, 'kept as it is');
    if (!info?.isFile() || (unmerged && !text))
      return unmerged ? standing(false, 'needs a choice') : standing(true, 'edited');
    if (note) return standing(false, note);
    if (isAutomatic) return standing(true, AUTOMATIC);
    const replayed = unmerged && notReplayed !== undefined && !notReplayed.includes(`\t${path}\0`);
    return standing(true, replayed ? 'as last time: review it' : 'edited');
  };
  return files.map(describe).sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** How many conflicts a file has, and why it is not resolved. */
function readMarkers(bytes: Buffer, stages: Stages, size: number): { left: number; note?: string } {
  const { blocks, strays } = findMarkersIn(bytes, size);
  // The markers of a renamed file are one longer.
  const left = blocks.length + (stages[0] ? 0 : findMarkersIn(bytes, size + 1).blocks.length);
  if (left > 0) return { left, note: `${plural(left, 'conflict')} left` };
  return strays.length > 0 ? { left, note: `stray marker on line ${strays[0]}` } : { left };
}

/** A conflict as it is listed once the resolver has written these bytes. */
export function afterMerging(conflict: Conflict, bytes: Buffer): Conflict {
  const { note } = readMarkers(bytes, conflict.stages, conflict.markerSize);
  return { ...conflict, resolved: !note, note: note ?? AUTOMATIC };
}

function choiceOf([, ours, theirs]: Stages, entry: Entry | undefined, edited: boolean): Choice | undefined {
  if (!entry) return 'delete';
  if (edited) return undefined;
  return isSameEntry(entry, ours) ? 'ours' : isSameEntry(entry, theirs) ? 'theirs' : undefined;
}

/** With equal content only the modes conflict, which no marker shows. */
function isBothFiles([, ours, theirs]: Stages): boolean {
  return [ours, theirs].every((side) => side?.mode.startsWith('100')) && ours?.oid !== theirs?.oid;
}

/** Those of the conflicts' objects that are binary. */
async function findBinary(repo: Repository, conflicts: readonly Stages[]): Promise<Set<string>> {
  const oids = conflicts.flat().flatMap((side) => (side && side.mode !== GITLINK ? side.oid : []));
  const starts = await readObjects(repo, oids, PROBE_BYTES);
  return new Set(oids.filter((_, at) => isBinary(starts[at] ?? Buffer.of())));
}

async function readAttributes(repo: Repository, paths: string[]) {
  const args = ['check-attr', '-z', '--stdin', 'merge', 'conflict-marker-size', 'working-tree-encoding'];
  // Each answer is a path, an attribute and its value.
  const fields = recordsOf(await repo.bytes(args, { input: asRecords(paths) }));
  return new Map(
    paths.map((path, at) => {
      const [driver, length = '', declared = ''] = [2, 5, 8].map((field) => fields[9 * at + field]);
      const size = Number.parseInt(length, 10);
      const encoding = /^(unspecified|unset|set|utf-?8|)$/i.test(declared) ? undefined : declared;
      return [path, { driver, size: size > 0 ? size : DEFAULT_MARKER_SIZE, encoding }];
    }),
  );
}
