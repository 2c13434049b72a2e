// A step is a snapshot that also records what its command left, so that an undo can tell whether work came after it.
import { existsSync, renameSync } from 'node:fs';
import { readIndex } from '../index-entries.ts';
import { pathsOf, recordsOf } from '../names.ts';
import { checkOverwrite, type Overwrite } from '../overwrite-guard.ts';
import { GITLINK, type Porcelain } from '../porcelain.ts';
import type { Position, Repository } from '../repository.ts';
import { scan } from '../scan.ts';
import { readStashes } from '../stash-list.ts';
import { touchedByCheckout } from '../touched-paths.ts';
import { entryPrint, readFingerprints, touchesWork } from './fingerprint.ts';
import type { SavedFile, Snapshot } from './format.ts';
import { takeSnapshot } from './snapshot.ts';
import { copyObjects, makeNewest, readSnapshot, removeSnapshot, stoppedFolder, writeSnapshot } from './store.ts';

export interface StepRequest extends Omit<Overwrite, 'leaves'> {
  /** It may add or drop a stash. */
  stashes?: boolean;
}

type Changes = Pick<Porcelain, 'changes'>;

/** For a command that touches only refs. */
export const NO_FILES: Changes = { changes: new Map() };

/** Runs a command's writes so that `git undo` can take them back. `run` gets the files that are in the way of `files`. */
export async function recordStep<T>(
  repo: Repository,
  found: Changes,
  request: StepRequest,
  run: (inTheWay: string[]) => Promise<T>,
): Promise<T> {
  const { action, files = [], entries = [], refs = [], discards } = request;
  const [inTheWay, start, stashes, config] = await Promise.all([
    checkOverwrite(repo, request),
    repo.position(),
    request.stashes ? readStashes(repo) : undefined,
    readBranchSettings(repo, refs),
  ]);
  const paths = [...pathsOf(files), ...inTheWay];
  const leaves = start.state === 'normal' ? start : undefined;
  const { folder, index } = await takeSnapshot(repo, found, {
    action,
    paths,
    entries,
    refs,
    leaves,
    keepsEdits: !discards,
  });
  const snapshot = { ...readSnapshot(folder), stashes, config };
  const prints = await readFingerprints(repo, snapshot.files, index, found);
  for (const [at, file] of snapshot.files.entries()) file.left = prints[at];
  try {
    return await run(inTheWay);
  } finally {
    // A command that was stopped may have changed something too.
    const lasting = repo.withContext({ ...repo.ctx, signal: new AbortController().signal });
    const now = await lasting.position();
    if (leaves && now.state !== 'normal') {
      const touched = new Set(paths);
      const spared = [...found.changes.keys()].filter((path) => !touched.has(path));
      await writeSnapshot(repo, folder, { ...snapshot, spared });
      removeSnapshot(stoppedFolder(repo));
      renameSync(folder, stoppedFolder(repo));
    } else {
      await finish(lasting, folder, { ...snapshot, files: await findChanged(lasting, snapshot.files) }, now);
    }
  }
}

/** The step of the merge or rebase that Shine last left stopped. */
export function readStopped(repo: Repository): Snapshot | undefined {
  return existsSync(stoppedFolder(repo)) ? readSnapshot(stoppedFolder(repo)) : undefined;
}

export const beganAt = ({ resume }: Snapshot, { head, branch }: Position): boolean =>
  resume?.head === head && resume.branch === branch;

/** After a `continue`: once the operation that began at `start` is over, all of it becomes one step. */
export async function recordOperation(repo: Repository, action: string, start: Position): Promise<void> {
  const [stopped, now, time] = [readStopped(repo), await repo.position(), new Date().toISOString()];
  const begun = stopped && beganAt(stopped, start) ? stopped : undefined;
  if (now.state !== 'normal') return begun && writeSnapshot(repo, stoppedFolder(repo), { ...begun, time });
  const folder = begun
    ? makeNewest(repo, stoppedFolder(repo))
    : (await takeSnapshot(repo, NO_FILES, { action, paths: [], entries: [] })).folder;
  const { spared, stashes, ...snapshot } = readSnapshot(folder);
  // While it stood still the user could change any file, so the commits tell what it did to those that had no edits.
  const edited = snapshot.files.filter(({ clean, entry, work, staged }) => !clean && (entry || work || staged));
  const [saved, untouched] = [new Set(pathsOf(edited)), new Set(spared)];
  const [back, forth] = await Promise.all([
    touchedByCheckout(repo, now.head, start.head),
    touchedByCheckout(repo, start.head, now.head),
  ]);
  const made = new Map(forth.map(({ path, entry }) => [path, entryPrint(entry)]));
  const followed = back.flatMap(({ path, entry }): SavedFile | [] => {
    const index = made.get(path) ?? '';
    if (saved.has(path)) return [];
    if (untouched.has(path) || entry?.mode === GITLINK) return { path, entry, left: { index } };
    return { path, entry, left: { index, work: index }, ...(entry ? { clean: true } : { work: null }) };
  });
  const files = [...(await findChanged(repo, edited, made)), ...followed];
  await finish(repo, folder, { ...snapshot, time, files, resume: snapshot.resume ?? { ...start, notes: [] } }, now);
}

/** Those of the files that have changed since they were saved, or are among `kept`, each with what it holds now. */
async function findChanged(repo: Repository, files: SavedFile[], kept?: Map<string, unknown>): Promise<SavedFile[]> {
  if (files.length === 0) return [];
  const [index, found] = await Promise.all([readIndex(repo), files.some(touchesWork) ? scan(repo) : NO_FILES]);
  const prints = await readFingerprints(repo, files, index, found);
  return files.flatMap((file, at) => {
    const left = prints[at];
    const isSame = left?.index === file.left?.index && left?.work === file.left?.work;
    return isSame && !kept?.has(file.path) ? [] : { ...file, left };
  });
}

/** Records where the command left the repository, or removes the snapshot if nothing changed. */
async function finish(repo: Repository, folder: string, snapshot: Snapshot, now: Position): Promise<void> {
  const { files, resume, stashes } = snapshot;
  const moved = resume && (resume.head !== now.head || resume.branch !== now.branch) ? resume : undefined;
  const before = { ...snapshot.refs, ...(moved?.branch && { [moved.branch]: moved.head }) };
  const [tips, leftStashes] = await Promise.all([
    repo.resolve(...Object.keys(before)),
    stashes && readStashes(repo).then((list) => list.map(({ commit }) => commit)),
  ]);
  const refs = Object.fromEntries(Object.keys(before).map((name, at) => [name, tips[at] ?? null]));
  const sameRefs = Object.keys(refs).every((name) => refs[name] === before[name]);
  const sameStashes = leftStashes?.join() === stashes?.map(({ commit }) => commit).join();
  if (!moved && files.length === 0 && sameRefs && sameStashes) return removeSnapshot(folder);
  const dropped = (stashes ?? []).flatMap(({ commit }) => (leftStashes?.includes(commit) ? [] : commit));
  // After a switch, the old branch still holds its commits.
  const leftBehind = moved?.head && (!moved.branch || refs[moved.branch] !== moved.head) ? [moved.head] : [];
  await copyObjects(repo, folder, [...leftBehind, ...dropped], now.head);
  const hasNewNotes = repo.has('SQUASH_MSG') !== resume?.notes.some(({ path }) => path === 'SQUASH_MSG');
  await writeSnapshot(repo, folder, {
    ...snapshot,
    leaves: now,
    refs: before,
    resume: moved || hasNewNotes ? resume : undefined,
    stashes: sameStashes ? undefined : stashes,
    left: { refs, stashes: sameStashes ? undefined : leftStashes },
  });
}

async function readBranchSettings(repo: Repository, refs: readonly string[]): Promise<[string, string][] | undefined> {
  const sections = refs.flatMap((ref) => (ref.startsWith('refs/heads/') ? ref.replace('refs/heads/', 'branch.') : []));
  if (sections.length === 0) return undefined;
  const { stdout } = await repo.run(['config', '--local', '-z', '--get-regexp', '^branch\\.']);
  return recordsOf(stdout).flatMap((record): [string, string][] => {
    const [, key = '', section = '', value = 'true'] = /^(([^\n]*)\.[^.\n]+)(?:\n(.*))?$/s.exec(record) ?? [];
    return sections.includes(section) ? [[key, value]] : [];
  });
}
