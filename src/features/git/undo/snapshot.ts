import { readlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ShineError, Status } from '../../../base/errors.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import { toSlashes } from '../../../base/fs/paths.ts';
import { readIndex } from '../index-entries.ts';
import { label, parentsOf } from '../names.ts';
import { storeFiles } from '../objects.ts';
import type { Porcelain } from '../porcelain.ts';
import type { Position, Repository } from '../repository.ts';
import { WorkTree } from '../work-tree.ts';
import { withScratch } from '../write.ts';
import { type SavedFile, VERSION } from './format.ts';
import { addSnapshot } from './store.ts';

/** What git keeps about an operation in progress. An automatic stash is not among it, as an abort applies that. */
export const STATE_FILES = [
  'MERGE_HEAD',
  'MERGE_MODE',
  'MERGE_MSG',
  'SQUASH_MSG',
  'CHERRY_PICK_HEAD',
  'REVERT_HEAD',
  'REBASE_HEAD',
];
export const STATE_FOLDERS = ['sequencer', 'rebase-merge', 'rebase-apply'];

export interface Intention {
  action: string;
  paths: readonly string[];
  /** The working tree stays as it is. */
  onlyIndex?: boolean;
  /** Where the repository will stand, if the operation in progress is to end. */
  leaves?: Position;
}

/** Saves all that the index and the working tree hold of some paths, with a fixed number of processes. */
export async function takeSnapshot(repo: Repository, found: Porcelain, intention: Intention): Promise<void> {
  const { action, paths, onlyIndex, leaves } = intention;
  const [index, resolved, position] = await Promise.all([
    readIndex(repo),
    leaves && readIndex(repo, '--resolve-undo'),
    repo.position(),
  ]);
  const tree = new WorkTree(repo);
  const onDisk = (onlyIndex ? [] : paths).flatMap((path) => {
    const info = tree.file(path);
    return info ? { path, info } : [];
  });
  const notes = leaves ? stateFiles(repo) : [];
  const oids = await withScratch(repo, (scratch) => {
    const sources = onDisk.map(({ path, info }, at) => {
      if (!info.isSymbolicLink()) return path;
      writeFileSync(join(scratch, String(at)), readlinkSync(tree.absolute(path), 'buffer'));
      return join(scratch, String(at));
    });
    return storeFiles(repo, [...sources, ...notes.map(repo.own)]);
  });
  const work = new Map(
    onDisk.map(({ path, info }, at) => [path, { mode: info.mode.toString(8), oid: oids[at] ?? '' }]),
  );
  const saved = (path: string, touched: boolean): SavedFile => {
    const { intent, code = '..' } = found.changes.get(path) ?? {};
    const slot = index.get(path);
    const earlier = slot?.stages ? undefined : resolved?.get(path);
    return {
      path,
      ...(intent ? { intent } : slot),
      ...(earlier && { ...earlier, resolved: true }),
      ...(/^[AMTD]/.test(code) && { staged: true }),
      ...(touched && { work: work.get(path) ?? null }),
    };
  };
  await addSnapshot(repo, {
    version: VERSION,
    action,
    time: new Date().toISOString(),
    leaves: leaves ?? position,
    files: [
      ...paths.map((path) => saved(path, !onlyIndex)),
      ...displaced(index, paths).map((path) => saved(path, false)),
    ],
    resume: leaves && { ...position, notes: notes.map((path, at) => ({ path, oid: oids[onDisk.length + at] ?? '' })) },
  });
  const stamps = new Map(onDisk.map(({ path, info }) => [path, `${info.ctimeNs} ${info.size}`]));
  const later = new WorkTree(repo);
  for (const path of onlyIndex ? [] : paths) {
    const info = later.file(path);
    if (!info || stamps.get(path) === `${info.ctimeNs} ${info.size}`) continue;
    const message = `${label(path)} is being written to, so nothing was changed. Try again.`;
    throw new ShineError('changed-on-disk', message, Status.failed);
  }
}

/** The other entries that the index may drop for these paths, as a name cannot be both a file and a folder. */
function displaced(index: ReadonlyMap<string, unknown>, paths: readonly string[]): string[] {
  const files = new Set(paths);
  const folders = new Set(paths.flatMap(parentsOf));
  const clashes = (path: string): boolean => folders.has(path) || parentsOf(path).some((parent) => files.has(parent));
  return [...index.keys()].filter((path) => !files.has(path) && clashes(path));
}

function stateFiles(repo: Repository): string[] {
  const inFolders = STATE_FOLDERS.flatMap((name) => filesBelow(repo.own(name)));
  return [
    ...STATE_FILES.filter(repo.has),
    ...inFolders.map((file) => toSlashes(relative(repo.gitFolder, file))),
  ].filter((name) => !name.endsWith('/autostash'));
}
