import type { Context } from '../../core/app/context.ts';
import type { Conflict } from './conflicts/list.ts';
import { isResolving } from './conflicts/resolving-state.ts';
import type { Sides } from './conflicts/sides.ts';
import { gitHere, openRepository } from './find-repository.ts';
import type { Change, Porcelain } from './porcelain.ts';
import { soleAddress } from './remote/urls.ts';
import type { Repository, State } from './repository.ts';
import { runStatus, scan } from './scan.ts';
import { whyLeftAlone } from './select.ts';

export type FileStatus = 'added' | 'modified' | 'deleted' | 'staged-only';

export interface ChangedFile {
  path: string;
  /** The working tree against HEAD. */
  status: FileStatus;
  /** The index against HEAD. */
  staged?: FileStatus;
  /** The working tree against the index. */
  unstaged?: FileStatus;
  /** Why commit and restore leave it alone. */
  note?: string;
}

export interface GitStatus {
  root: string;
  branch: string | null;
  detached: boolean;
  head: string | null;
  upstream: string | null;
  ahead: number;
  behind: number;
  remote: string | null;
  remotes: string[];
  state: State;
  bisecting: boolean;
  files: ChangedFile[];
  conflicts: Omit<Conflict, 'stages' | 'pending'>[];
  /** Present during an operation or a conflict. */
  sides?: Sides;
  /** The commit, with its subject, that a rebase has stopped to have edited. */
  editing?: string;
}

/** The status after a command, with one line about what it did. */
export type Outcome = GitStatus & { summary: string };

const BY_LETTER: Readonly<Record<string, FileStatus>> = { A: 'added', M: 'modified', T: 'modified', D: 'deleted' };

/** Finds the repository while git already scans it, since the scan is nearly all of the wait. */
export async function status(ctx: Context): Promise<GitStatus> {
  const git = await gitHere(ctx);
  const output = runStatus(git);
  // Outside a repository both fail, and the search has the better message.
  output.catch(() => {});
  const repo = await openRepository(ctx, git);
  return readStatus(repo, scan(repo, output));
}

/** `listed` are the conflicts, for a command that knows them. */
export async function readStatus(
  repo: Repository,
  scanning = scan(repo),
  listed?: Promise<Conflict[]>,
): Promise<GitStatus> {
  const [found, remotes, state] = await Promise.all([scanning, repo.remotes(), repo.state()]);
  const { branch, head, upstream, ahead, behind, changes } = found;
  return {
    root: repo.root,
    branch,
    detached: branch === null,
    head,
    upstream,
    ahead,
    behind,
    remote: soleAddress(remotes),
    remotes: remotes.map(({ name }) => name),
    state,
    bisecting: repo.has('BISECT_LOG'),
    files: [...changes.values()].map(toChangedFile).sort((a, b) => (a.path < b.path ? -1 : 1)),
    ...(isResolving(repo, found, state) ? await readConflicts(repo, found, state, listed) : { conflicts: [] }),
  };
}

export function toChangedFile(change: Change): ChangedFile {
  const { path, code, head, present, untracked } = change;
  return {
    path,
    status: present ? (head ? 'modified' : 'added') : head ? 'deleted' : 'staged-only',
    staged: BY_LETTER[code.charAt(0)],
    unstaged: untracked ? 'added' : BY_LETTER[code.charAt(1)],
    note: whyLeftAlone(change),
  };
}

async function readConflicts(repo: Repository, found: Porcelain, state: State, listed?: Promise<Conflict[]>) {
  const [conflicts, sides] = await Promise.all([
    listed ?? import('./conflicts/list.ts').then(({ listConflicts }) => listConflicts(repo, found, state)),
    import('./conflicts/sides.ts').then(({ readSides }) => readSides(repo, found, state)),
  ]);
  if (conflicts.length === 0 && state === 'normal') return { conflicts };
  const isEdit = repo.has('rebase-merge/amend') && /(?:^|\n)e(?:dit)? .*$/.test(repo.read('rebase-merge/done') ?? '');
  const editing = isEdit && (await repo.query('log', '-1', '--no-show-signature', '--format=%h %s', 'HEAD', '--'));
  return { conflicts: conflicts.map(({ stages, pending, ...shown }) => shown), sides, ...(editing && { editing }) };
}
