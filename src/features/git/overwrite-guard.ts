// Guards the work that git does not see, and so overwrites without a word.
import { ShineError, Status } from '../../base/errors.ts';
import { refuseUnsaved } from './change.ts';
import { emptyTree, readIndex } from './index-entries.ts';
import { asRecords, recordsOf, someOf } from './names.ts';
import type { Repository } from './repository.ts';
import { WorkTree } from './work-tree.ts';

/** A path that git is about to write or delete. */
export interface Incoming {
  path: string;
  deleted?: boolean;
}

/**
 * Defines the step `sparing COMMAND…`, for a command that resets the working tree. That drops the edits of a file
 * marked `--assume-unchanged`, but spares one marked `--skip-worktree`. It takes `assumedFiles` from the file `assumed`.
 */
export const SPARING = `sparing() {
    git update-index --skip-worktree -z --stdin <"$work/assumed" || return
    "$@"; spared=$?
    git update-index --no-skip-worktree -z --stdin <"$work/assumed"; return $spared
  }`;

/** Input for `SPARING`: the files marked `--assume-unchanged`, but for those that the command is meant to reset. */
export async function assumedFiles(repo: Repository, reset: Iterable<string>): Promise<Buffer> {
  const meant = new Set(reset);
  const records = recordsOf(await repo.bytes(['ls-files', '-z', '-v']));
  return asRecords(records.flatMap((row) => (row.startsWith('h ') && !meant.has(row.slice(2)) ? row.slice(2) : [])));
}

/** What going from one commit to another changes. Before the first commit there is none to go from. */
export async function between(repo: Repository, from: string | null | undefined, to: string): Promise<Incoming[]> {
  const args = ['diff-tree', '-r', '-z', '--name-status', from ?? (await emptyTree(repo)), to, '--'];
  const fields = recordsOf(await repo.bytes(args));
  return fields.flatMap((path, at) => (at % 2 ? { path, deleted: fields[at - 1] === 'D' } : []));
}

/** Every path that replaying some commits may write, even one that a later commit deletes. */
export async function replayedBy(repo: Repository, revisions: readonly string[]): Promise<Incoming[]> {
  if (revisions.length === 0) return [];
  const input = await repo.bytes(['rev-list', '--no-walk', '--ignore-missing', '--stdin'], {
    input: `${revisions.join('\n')}\n`,
  });
  const args = ['diff-tree', '--stdin', '--root', '--no-commit-id', '-r', '-z', '--name-only'];
  return recordsOf(await repo.bytes(args, { input })).map((path) => ({ path }));
}

/** Fails if git would change a file under an unsaved buffer, or overwrite an ignored one, such as one of secrets. */
export async function refuseUnseenLoss(repo: Repository, incoming: readonly Incoming[]): Promise<void> {
  await refuseUnsaved(repo, [...new Set(incoming.map(({ path }) => path))]);
  const tree = new WorkTree(repo);
  const existing = incoming.flatMap(({ path, deleted }) =>
    deleted ? [] : tree.file(path) ? path : tree.isRepository(path) ? [] : tree.inTheWayOf(path),
  );
  if (existing.length === 0) return;
  const index = await readIndex(repo);
  // With ./ in front, a name that starts with a colon is no pathspec magic.
  const input = asRecords([...new Set(existing)].flatMap((path) => (index.has(path) ? [] : `./${path}`)));
  const { stdout } = await repo.run(['check-ignore', '--no-index', '-z', '--stdin'], { input });
  const ignored = recordsOf(stdout).map((path) => path.slice(2));
  if (ignored.length === 0) return;
  const message = `That would overwrite ${someOf(ignored)}, which git ignores here. Move it away and try again.`;
  throw new ShineError('in-the-way', message, Status.failed);
}
