import { readlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ShineError, Status } from '../../../base/errors.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import { toSlashes } from '../../../base/fs/paths.ts';
import { readIndex, type Slot } from '../index-entries.ts';
import { findClashes, label } from '../names.ts';
import { storeFiles } from '../objects.ts';
import { GITLINK, isStaged, type Porcelain } from '../porcelain.ts';
import { OPERATION_FILES, OPERATION_FOLDERS, type Position, type Repository } from '../repository.ts';
import { WorkTree } from '../work-tree.ts';
import { type SavedFile, type Snapshot, VERSION } from './format.ts';
import { addSnapshot, copyObjects, withObjectsOf } from './store.ts';

export interface SnapshotRequest {
  action: string;
  /** The paths to save from both the working tree and the index. */
  paths: readonly string[];
  /** Those to save from the index alone. */
  entries: readonly string[];
  /** The full names of the refs to save. */
  refs?: readonly string[];
  /** Where the repository will stand, if the operation in progress is to end. */
  leaves?: Position;
  /** Git will refuse to overwrite an edit, so a file with none is saved only as its entry. */
  keepsEdits?: boolean;
  /** Those of `paths` that the command turns out to change. All are stored while it finds out. If it fails, none is kept. */
  changed?: Promise<readonly string[]>;
}

/** Saves files, index entries and refs, with a fixed number of processes. */
export async function takeSnapshot(repo: Repository, found: Pick<Porcelain, 'changes'>, request: SnapshotRequest) {
  const { action, entries, refs = [], leaves } = request;
  let paths = new Set(request.paths);
  const hasPaths = paths.size + entries.length > 0;
  const [index, resolved, position, tips] = await Promise.all([
    hasPaths ? readIndex(repo) : new Map<string, Slot>(),
    leaves && hasPaths ? readIndex(repo, '--resolve-undo') : undefined,
    repo.position(),
    repo.resolve(...refs, 'MERGE_HEAD'),
  ]);
  const tree = new WorkTree(repo);
  const isClean = (path: string): boolean =>
    Boolean(request.keepsEdits && index.get(path)?.entry && !found.changes.has(path) && tree.file(path));
  const clean = new Set([...paths].filter(isClean));
  const onDisk = [...paths].flatMap((path) => {
    const info = !clean.has(path) && tree.file(path);
    return info ? { path, info } : [];
  });
  const notes = leaves ? listOperationFiles(repo) : [];

  const place = await addSnapshot(repo, async (folder, scratch) => {
    const sources = onDisk.map(({ path, info }, at) => {
      if (!info.isSymbolicLink()) return path;
      writeFileSync(join(scratch, String(at)), readlinkSync(tree.absolute(path), 'buffer'));
      return join(scratch, String(at));
    });
    const named = (): string[] => {
      const own = [...paths, ...entries];
      return [...new Set([...own, ...findClashes(index.keys(), own)])];
    };
    const describe = (path: string): SavedFile => {
      const row = found.changes.get(path);
      const slot = index.get(path);
      const earlier = slot?.stages ? undefined : resolved?.get(path);
      return {
        path,
        ...(row?.intent ? { intent: true } : slot),
        ...(earlier && { ...earlier, resolved: true }),
        ...(row && isStaged(row) && { staged: true }),
        ...(clean.has(path) && { clean: true }),
      };
    };
    const oids = await storeFiles(withObjectsOf(repo, folder), [...sources, ...notes.map((n) => repo.gitPath(n))]);
    const work = new Map(
      onDisk.map(({ path, info }, at) => [path, { mode: info.mode.toString(8), oid: oids[at] ?? '' }]),
    );
    // An entry that is not staged is in HEAD's tree.
    const blobs = named()
      .map(describe)
      .flatMap(({ staged, entry, stages = [] }) => [staged ? entry : undefined, ...stages])
      .flatMap((entry) => (entry && entry.mode !== GITLINK ? entry.oid : []));
    const commits = leaves || refs.length > 0 ? [position.head, ...tips].filter((oid) => oid !== null) : [];
    await copyObjects(repo, folder, blobs);
    // Refs are only put back while HEAD is where the command left it, and then git has all that HEAD leads to.
    await copyObjects(repo, folder, commits, (leaves ?? position).head);
    paths = new Set((await request.changed) ?? paths);
    const files = named().map((path) => ({
      ...describe(path),
      ...(paths.has(path) && !clean.has(path) && { work: work.get(path) ?? null }),
    }));
    const savedNotes = notes.map((path, at) => ({ path, oid: oids[onDisk.length + at] ?? '' }));
    const snapshot: Snapshot = {
      version: VERSION,
      action,
      time: new Date().toISOString(),
      leaves: leaves ?? position,
      files,
      refs: Object.fromEntries(refs.map((name, at) => [name, tips[at] ?? null])),
      resume: leaves && { ...position, notes: savedNotes },
    };
    return JSON.stringify(snapshot);
  });

  const stamps = new Map(onDisk.map(({ path, info }) => [path, `${info.ctimeNs} ${info.size}`]));
  const later = new WorkTree(repo);
  for (const path of paths) {
    const info = later.file(path);
    if (!info || clean.has(path) || stamps.get(path) === `${info.ctimeNs} ${info.size}`) continue;
    const message = `${label(path)} is being written to, so nothing was changed. Try again.`;
    throw new ShineError('changed-on-disk', message, Status.failed);
  }
  return { folder: place, index };
}

/** An automatic stash is left out, as an abort applies it. */
function listOperationFiles(repo: Repository): string[] {
  const inFolders = OPERATION_FOLDERS.flatMap((name) =>
    filesBelow(repo.gitPath(name)).map((file) => `${name}/${toSlashes(relative(repo.gitPath(name), file))}`),
  );
  return [...OPERATION_FILES.filter(repo.has), ...inFolders].filter((name) => !name.endsWith('/autostash'));
}
