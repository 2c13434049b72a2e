import type { Sides } from './conflicts/sides.ts';
import type { FileDiff } from './diff.ts';

// In all of these, a path is as `label` shows it.

export interface StatusView {
  root: string;
  headline: string;
  /** The operation or the conflicts that block a commit. */
  blocked?: string;
  /** A line for each file: the first letters of its status, staged and unstaged, its path, and perhaps a tab and a note. */
  rows: string;
}

export interface ConflictsView {
  root: string;
  header: string[];
  rows: { line: string; path: string }[];
  /** Present during an operation or a conflict. */
  sides?: Sides;
  /** What the command did. */
  summary?: string;
}

export interface BranchesView {
  root: string;
  lines: string[];
}

/** The three versions of a file in conflict. */
export interface MergeVersions {
  path: string;
  markerSize: number;
  base: string;
  ours: string;
  theirs: string;
}

/** A commit that waits for its message. */
export interface Draft {
  root: string;
  title: string;
  /** Where the message is kept. */
  file: string;
  message: string;
  rows: string[];
  /** The options of the command that commits, except `-m`. */
  options: string[];
  paths: string[];
}

declare module '../../core/editor/lua-api.ts' {
  interface LuaApi {
    'git.askpass.ask'(prompt: string, secret: boolean): Promise<string | undefined>;
    'git.merge.open'(root: string, versions: MergeVersions, sides: Sides): void;
    'git.message.open'(draft: Draft): void;
  }
  interface Views {
    'git.branches': BranchesView;
    'git.conflicts': ConflictsView;
    'git.diff': FileDiff;
    'git.status': StatusView;
  }
}
