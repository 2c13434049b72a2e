import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { ancestors, isFolder, realPath, toSlashes } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { Git, reasonOf } from './git.ts';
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
  constructor(
    git: Git,
    readonly root: string,
    /** This working tree's own git folder. */
    readonly gitFolder: string,
  ) {
    super(git.ctx, git.tool, root);
  }

  /** The same repository, for work under another signal. */
  under(ctx: Context): Repository {
    return new Repository(new Git(ctx, this.tool, this.root), this.root, this.gitFolder);
  }

  own = (name: string): string => join(this.gitFolder, name);
  has = (name: string): boolean => existsSync(this.own(name));

  /** The text of one of git's state files. */
  note(name: string): string | undefined {
    try {
      return readFileSync(this.own(name), 'utf8').trim();
    } catch {
      return undefined;
    }
  }

  /** A command as the user would type it, for a message. */
  command = (words: string): string => `${this.ctx.ui.commandPrefix} git ${words}`;

  state(): State {
    if (this.has('rebase-apply/applying')) return 'applying';
    if (this.has('rebase-merge') || this.has('rebase-apply')) return 'rebasing';
    if (this.has('MERGE_HEAD')) return 'merging';
    // Between two picks of a series, only its list is left.
    const next = this.note('sequencer/todo');
    if (this.has('REVERT_HEAD') || next?.startsWith('revert')) return 'reverting';
    return this.has('CHERRY_PICK_HEAD') || next ? 'cherry-picking' : 'normal';
  }

  rebaseNote = (name: string): string | undefined =>
    this.note(`rebase-merge/${name}`) ?? this.note(`rebase-apply/${name}`);

  async position(): Promise<Position> {
    const [head = null, branch = null] = await Promise.all([
      this.ask('rev-parse', '-q', '--verify', 'HEAD'),
      this.ask('symbolic-ref', '-q', 'HEAD'),
    ]);
    return { head, branch, state: this.state() };
  }

  async remotes(): Promise<Remote[]> {
    return parseRemotes(await this.text(['remote', '-v']));
  }
}

/** Git in the folder that a command is about. The folder of an open file may be gone, as after a switch. */
export function gitHere(ctx: Context): Promise<Git> {
  return Git.in(ctx, realPath(ancestors(ctx.place).find(isFolder) ?? ctx.place));
}

/** The repository around git's folder, if there is one. One that git cannot use is an error. */
export async function findRepository(git: Git): Promise<Repository | undefined> {
  const { status, stdout, stderr } = await git.run([
    'rev-parse',
    '--is-inside-work-tree',
    '--show-cdup',
    '--absolute-git-dir',
  ]);
  if (status !== 0 && stderr.includes('not a git repository (or any')) return undefined;
  if (status !== 0) throw new ShineError('bad-repository', `${git.folder}: ${reasonOf(stderr)}`);
  const [, up, gitFolder] = /^true\n([./]*)\n(.*)\n$/s.exec(stdout.toString()) ?? [];
  if (up === undefined || gitFolder === undefined) {
    throw new ShineError('no-work-tree', `${git.folder} is in git's own folder. Go to a folder of the working tree.`);
  }
  return new Repository(git, toSlashes(resolve(git.folder, up)), gitFolder);
}

export async function repositoryOf(git: Git): Promise<Repository> {
  const found = await findRepository(git);
  if (found) return found;
  const message = `${git.folder} is not in a git repository. To start one: ${git.ctx.ui.commandPrefix} git init`;
  throw new ShineError('no-repository', message);
}

export const openRepository = async (ctx: Context): Promise<Repository> => repositoryOf(await gitHere(ctx));
