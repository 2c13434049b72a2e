import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Context } from '../../core/app/context.ts';
import { Git } from './git.ts';
import { parseRemotes, type Remote } from './remote/urls.ts';

export type State = 'normal' | 'merging' | 'rebasing' | 'cherry-picking' | 'reverting' | 'applying';

/** The git command behind each operation. */
export const VERBS = {
  merging: 'merge',
  rebasing: 'rebase',
  'cherry-picking': 'cherry-pick',
  reverting: 'revert',
  applying: 'am',
} as const;

/** The files, folders and refs in which git keeps an operation in progress. */
export const OPERATION_FILES = ['MERGE_HEAD', 'MERGE_MODE', 'MERGE_MSG', 'SQUASH_MSG'] as const;
export const OPERATION_FOLDERS = ['sequencer', 'rebase-merge', 'rebase-apply'] as const;
export const OPERATION_REFS = ['CHERRY_PICK_HEAD', 'REVERT_HEAD', 'REBASE_HEAD'];

/**
 * The files of git's own that Shine uses. No git command tells a program how far a rebase has come, or what a fetch
 * marked for merging, so Shine asks `git rev-parse --git-path` where they are. Refs are never read as files.
 */
export const GIT_PATHS = [
  ...OPERATION_FILES,
  ...OPERATION_FOLDERS,
  ...(['MERGE_RR', 'FETCH_HEAD', 'BISECT_LOG', 'index', 'index.lock'] as const),
];
export type GitPath = (typeof GIT_PATHS)[number];

export interface Location {
  root: string;
  /** This working tree's own git folder, and the one that all working trees share. */
  gitFolder: string;
  commonFolder: string;
  paths: Readonly<Record<string, string>>;
  /** Snapshots of version 1 wait to be migrated. Known only if the refs were asked for. */
  hasOldSnapshots: boolean;
}

/** Where a repository stands. */
export interface Position {
  /** Null before the first commit. */
  head: string | null;
  /** A full ref name. Null when HEAD is detached. */
  branch: string | null;
  state: State;
}

/** Git at the root of a working tree. */
export class Repository extends Git {
  readonly root: string;

  constructor(
    git: Pick<Git, 'ctx' | 'tool' | 'env'>,
    readonly location: Location,
  ) {
    super(git.ctx, git.tool, location.root, git.env);
    this.root = location.root;
  }

  withContext = (ctx: Context): Repository => new Repository({ ...this, ctx }, this.location);

  /** The path of a file that Shine keeps for this working tree. */
  shineFile = (name: string): string => join(this.location.gitFolder, name);

  /** The path of one of `GIT_PATHS`, or of a file below it. */
  gitPath(name: string): string {
    const [first = '', ...rest] = name.split('/');
    return join(this.location.paths[first] ?? this.shineFile(first), ...rest);
  }

  has = (name: GitPath | `${GitPath}/${string}`): boolean => existsSync(this.gitPath(name));
  read = (name: GitPath | `${GitPath}/${string}`): string | undefined => readTrimmed(this.gitPath(name));
  readRebase = (name: string): string | undefined =>
    this.read(`rebase-merge/${name}`) ?? this.read(`rebase-apply/${name}`);

  /** A command as the user would type it, for a message. */
  command = (words: string): string => `${this.ctx.ui.commandPrefix} git ${words}`;

  /** The object that each revision names, or null. */
  async resolve(...revisions: string[]): Promise<(string | null)[]> {
    const input = revisions.map((name) => `${name}\n`).join('');
    const lines = (await this.text(['cat-file', '--batch-check=%(objectname)'], { input })).split('\n');
    return revisions.map((_, at) => /^[\da-f]+$/.exec(lines[at] ?? '')?.[0] ?? null);
  }

  /** Git spells any kind of yes or no as `true` or `false`. */
  setting = (key: string): Promise<string | undefined> => this.query('config', '--type=bool-or-str', '--get', key);

  async state(): Promise<State> {
    if (this.has('rebase-apply/applying')) return 'applying';
    if (this.has('rebase-merge') || this.has('rebase-apply')) return 'rebasing';
    const [merge, revert, pick] = await this.resolve('MERGE_HEAD', 'REVERT_HEAD', 'CHERRY_PICK_HEAD');
    if (merge) return 'merging';
    // Between two picks of a series, only its list is left.
    const next = this.read('sequencer/todo');
    if (revert || next?.startsWith('revert')) return 'reverting';
    return pick || next ? 'cherry-picking' : 'normal';
  }

  async position(): Promise<Position> {
    const [[head = null], branch = null, state] = await Promise.all([
      this.resolve('HEAD'),
      this.query('symbolic-ref', '-q', 'HEAD'),
      this.state(),
    ]);
    return { head, branch, state };
  }

  async remotes(): Promise<Remote[]> {
    return parseRemotes(await this.text(['remote', '-v']));
  }
}

export function readTrimmed(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8').trim();
  } catch {
    return undefined;
  }
}
