// Every command that can overwrite or remove something asks `checkOverwrite` first, mostly through `recordStep`.
import { basename, dirname, join } from 'node:path';
import { ShineError, Status } from '../../base/errors.ts';
import { realPath, toSlashes } from '../../base/fs/paths.ts';
import { requireRepository } from './find-repository.ts';
import { readIndex } from './index-entries.ts';
import { asRecords, label, parentsOf, pathsOf, recordsOf, someOf } from './names.ts';
import { GITLINK, type Porcelain } from './porcelain.ts';
import type { Repository } from './repository.ts';
import { type Touch, touchedByCheckout } from './touched-paths.ts';
import { type SnapshotRequest, takeSnapshot } from './undo/snapshot.ts';
import { WorkTree } from './work-tree.ts';

/** What a command is about to do. */
export interface Overwrite extends Pick<SnapshotRequest, 'action' | 'leaves' | 'refs' | 'changed'> {
  /** What it writes or deletes in the working tree. */
  files?: readonly Touch[];
  /** The other paths whose entry in the index it replaces. */
  entries?: readonly string[];
  /**
   * The user wants what is there discarded: `listed` only at those paths, `all` also whatever is in their way. Without
   * it, the command is one that leaves the files in git's status alone, or stashes them.
   */
  discards?: 'listed' | 'all';
  /** It also checks out the submodules among `files`. */
  submodules?: boolean;
}

/**
 * Checks a command that discards something, and takes a snapshot of that. Gives the snapshot's folder, and the files
 * that are in the way of `files`.
 */
export async function guardOverwrite(repo: Repository, found: Porcelain, overwrite: Overwrite) {
  const { files = [], entries = [] } = overwrite;
  const inTheWay = await checkOverwrite(repo, overwrite);
  const { folder } = await takeSnapshot(repo, found, {
    ...overwrite,
    paths: [...pathsOf(files), ...inTheWay],
    entries,
  });
  return { folder, inTheWay };
}

/**
 * Fails if a command would destroy what no snapshot is meant to hold: an unsaved buffer, a nested repository, an
 * ignored file, or a file that was not selected. Gives the files that are in the way of `files`. `prefix` is a
 * submodule's path, for messages.
 */
export async function checkOverwrite(repo: Repository, overwrite: Overwrite, prefix = ''): Promise<string[]> {
  const { files = [], discards, submodules } = overwrite;
  const tree = new WorkTree(repo);
  const refuse = (paths: readonly string[], message: (names: string) => string, status?: number): void => {
    if (paths.length > 0) throw new ShineError('in-the-way', message(someOf(paths.map((p) => prefix + p))), status);
  };
  const paths = new Set(pathsOf(files));
  // Git leaves the folder of a submodule as it is.
  const written = files.filter(({ path, entry }) => entry && !(entry.mode === GITLINK && tree.isFolder(path)));
  const inTheWay = written.flatMap(({ path }) => {
    const others = tree.findInTheWay(path);
    const name = label(prefix + path);
    const unsavable = others.filter((other) => !tree.file(other));
    refuse(unsavable, (names) => `Writing ${name} would delete ${names}. Move that away and try again.`);
    const unlisted = discards === 'listed' ? others.filter((other) => !paths.has(other)) : [];
    refuse(unlisted, (names) => `Bringing back ${name} would delete ${names}. Move that away, or restore it too.`);
    return others;
  });
  await refuseUnsaved(repo, [...paths, ...inTheWay], prefix);
  if (discards) return inTheWay;

  const replaced = written.filter(({ path }) => tree.file(path));
  const taken = replaced.flatMap(({ path, mustBeNew }) => (mustBeNew ? path : []));
  const overwrites = (what: string) => (names: string) =>
    `That would overwrite ${names}${what}. Move it away and try again.`;
  refuse(taken, overwrites(''), Status.failed);
  const untracked = await findUntracked(repo, [...pathsOf(replaced), ...inTheWay]);
  const nested = submodules ? [] : untracked.filter((path) => parentsOf(path).some(tree.isRepository));
  refuse(nested, overwrites(', which is in a repository of its own'), Status.failed);
  refuse(await findIgnored(repo, untracked), overwrites(', which git ignores here'), Status.failed);

  for (const { path, entry } of submodules ? files.filter(({ path }) => tree.isRepository(path)) : []) {
    const inner = await requireRepository(repo.at(join(repo.root, path)));
    const [head, target] = await inner.resolve('HEAD', `${entry?.oid}^{commit}`);
    // Without the new commit, any of its files may change.
    const changed = await touchedByCheckout(inner, head, target);
    await checkOverwrite(inner, { ...overwrite, files: changed }, `${prefix}${path}/`);
  }
  return inTheWay;
}

async function findUntracked(repo: Repository, paths: readonly string[]): Promise<string[]> {
  const index = paths.length > 0 ? await readIndex(repo) : undefined;
  return [...new Set(paths)].filter((path) => !index?.has(path));
}

async function findIgnored(repo: Repository, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  // With ./ in front, a name that starts with a colon is no pathspec magic.
  const input = asRecords(paths.map((path) => `./${path}`));
  const { stdout } = await repo.run(['check-ignore', '--no-index', '-z', '--stdin'], { input });
  return recordsOf(stdout).map((path) => path.slice(2));
}

/** Those of the paths that have unsaved changes in the editor. */
export async function findUnsaved(repo: Repository, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  // A buffer that was opened through a link depends on both the link and its target.
  const names = (file: string): string[] => [realPath(file), join(realPath(dirname(file)), basename(file))];
  const unsaved = new Set((await repo.ctx.ui.unsaved()).flatMap(names).map(toSlashes));
  return [...new Set(paths.filter((path) => unsaved.has(`${repo.root}/${path}`)))];
}

export async function refuseUnsaved(repo: Repository, paths: readonly string[], prefix = ''): Promise<void> {
  const unsaved = (await findUnsaved(repo, paths)).map((path) => prefix + path);
  if (unsaved.length === 0) return;
  throw new ShineError('unsaved', `Unsaved changes in ${someOf(unsaved)}. Save them with :w, or drop them with :e!`);
}

/** Input for the step `keep_assumed`: the files marked `--assume-unchanged`, except those that the command is meant to write. */
export async function listAssumedUnchanged(repo: Repository, files: readonly Touch[]): Promise<Buffer> {
  const meant = new Set(pathsOf(files));
  const records = recordsOf(await repo.bytes(['ls-files', '-z', '-v']));
  return asRecords(records.flatMap((row) => (row.startsWith('h ') && !meant.has(row.slice(2)) ? row.slice(2) : [])));
}
