import type { Sides } from './conflicts/sides.ts';
import type { FileDiff } from './diff.ts';
import type { EditRequest } from './edit-text.ts';
import type { Hunk } from './merge/model.ts';
import type { Versions } from './merge/versions.ts';

// In all of these, a path is as `label` shows it.

export interface StatusView {
  root: string;
  headline: string;
  /** The operation or the conflicts that block a commit. */
  blocked?: string;
  /**
   * A line for each file: the first letters of its status, staged and unstaged, its path, and perhaps a tab and a note.
   * A folder has the letter `f` in their place, and after the tab the number of lines below it.
   */
  rows: string;
}

export interface ConflictsView {
  root: string;
  header: string[];
  /** `editable` is a text file that is not resolved yet. */
  rows: { line: string; path: string; editable: boolean }[];
  /** Present during an operation or a conflict. */
  sides?: Sides;
  /** A rebase has stopped to have a commit edited. */
  editing: boolean;
  /** What the command did. */
  summary?: string;
}

export interface BranchesView {
  root: string;
  lines: string[];
}

export interface StashesView {
  root: string;
  lines: string[];
}

export interface LogView {
  root: string;
  title: string;
  /** What `git refresh log` takes to list more. */
  query: string;
  /** A line for each commit: its graph, name, date, author, refs, subject and the followed path, with tabs in between. */
  rows: string;
  /** How many commits come before the rows, and how many there are up to the last of them. */
  from: number;
  count: number;
  more: boolean;
  /** The rows are still to come. */
  pending?: boolean;
  /** A last line. */
  note: string;
}

/** One side of a comparison. With neither `oid` nor `working`, the file is missing there. */
export interface FileVersion {
  path: string;
  name: string;
  oid?: string;
  working?: boolean;
}

export interface ChangesView {
  root: string;
  title: string;
  header: string[];
  files: { row: string; diff: string; before: FileVersion; after: FileVersion }[];
  /** The path to start on. */
  focus?: string;
  /** It opens side by side at once. */
  review: boolean;
}

export interface BlameView {
  root: string;
  path: string;
  /** Absent for the working tree. */
  commit?: string;
  origins: {
    text: string;
    subject: string;
    path: string;
    commit?: string;
    previous?: { commit: string; path: string };
  }[];
  /** Three numbers for each run of lines: its origin, from 1, its length, and its first line in that commit. */
  runs: number[];
}

/** A hunk that is settled has a reason if the resolver did it. */
export type MergeHunk = Hunk & { reason?: string };

/** The three versions of a file in conflict, and where they differ from each other or from its buffer. */
export interface MergeView extends Versions<string> {
  path: string;
  markerSize: number;
  hunks: MergeHunk[];
  /** The buffer's `changedtick` when it was read. */
  tick: number;
}

/** A commit that waits for its message. */
export interface Draft {
  root: string;
  title: string;
  /** Where the message is kept. */
  file: string;
  message: string;
  /** Lines that are no part of the message. */
  comments: string[];
  /** The text, if it comes from a template and so must be edited. */
  template?: string;
  rows: string[];
  diff: string;
  /** The command that commits, and its options except `-m`. */
  verb: 'commit' | 'continue';
  options: string[];
  paths: string[];
}

declare module '../../core/editor/lua-api.ts' {
  interface LuaApi {
    'git.askpass.ask'(prompt: string, secret: boolean): Promise<string | undefined>;
    'git.edit.open'(root: string, request: EditRequest): Promise<string | undefined>;
    'git.merge.load'(root: string, path: string, encoding?: string): { text: string; encoding: string; tick: number };
    'git.merge.open'(root: string, view: MergeView, sides: Sides): void;
    'git.message.open'(draft: Draft): void;
  }
  interface Views {
    'git.blame': BlameView;
    'git.branches': BranchesView;
    'git.changes': ChangesView;
    'git.conflicts': ConflictsView;
    'git.diff': FileDiff;
    'git.log': LogView;
    'git.stashes': StashesView;
    'git.status': StatusView;
  }
}
