// Reads `git status --porcelain=v2`, and folds it to one row for each path.
import { recordsOf } from './names.ts';

export const STATUS = ['--no-optional-locks', 'status', '--porcelain=v2', '-z', '-uall', '--no-renames', '--branch'];

export const GITLINK = '160000';
export const SYMLINK = '120000';

/** A file as a tree or the index holds it. */
export interface Entry {
  mode: string;
  oid: string;
}

export interface Change {
  path: string;
  /** Git's two letters: the index against HEAD, and the working tree against the index. */
  code: string;
  head?: Entry;
  index?: Entry;
  /** The mode that git would record for the file in the working tree. */
  workMode?: string;
  /** The working tree has it, and git does not ignore it. */
  present: boolean;
  untracked: boolean;
  /** Added with `git add -N`. */
  intent: boolean;
  /** Git's four letters about a submodule, or `nested` for a repository that is none. */
  inner?: string;
  /** A submodule whose checkout did not follow when HEAD moved. */
  outdated?: boolean;
}

/** The index holds a version that neither HEAD nor the working tree has. */
export const hasOnlyStagedText = (row?: Change): boolean => /^[AMT][MTD]/.test(row?.code ?? '');
export const isStaged = ({ code }: Change): boolean => /^[AMTD]/.test(code);

/** A conflict's base, ours and theirs. */
export type Stages = [Entry | undefined, Entry | undefined, Entry | undefined];

export interface Porcelain {
  head: string | null;
  branch: string | null;
  upstream: string | null;
  ahead: number;
  behind: number;
  changes: Map<string, Change>;
  unmerged: Map<string, Stages>;
}

const CHANGED = /^1 (..) (....) (\d+) (\d+) (\d+) (\w+) (\w+) (.+)$/s;
const UNMERGED = /^u .. .... (\d+) (\d+) (\d+) \d+ (\w+) (\w+) (\w+) (.+)$/s;

export const toEntry = (mode = '000000', oid = ''): Entry | undefined =>
  mode === '000000' ? undefined : { mode, oid };

export function parsePorcelain(output: Buffer): Porcelain {
  const headers = new Map<string, string>();
  const changes = new Map<string, Change>();
  const unmerged = new Map<string, Stages>();
  for (const record of recordsOf(output)) {
    if (record.startsWith('1 ')) {
      const [, code = '', inner, headMode, indexMode, workMode, headOid, indexOid, path] = CHANGED.exec(record) ?? [];
      if (path === undefined) continue;
      changes.set(path, {
        path,
        code,
        head: toEntry(headMode, headOid),
        index: toEntry(indexMode, indexOid),
        workMode: toEntry(workMode)?.mode,
        present: code !== 'D.' && code[1] !== 'D',
        untracked: false,
        intent: code[1] === 'A' || code === 'DD',
        inner: inner === 'N...' ? undefined : inner,
      });
    } else if (record.startsWith('? ') && record.length > 2) {
      const path = record.slice(2);
      const known = changes.get(path) ?? { path, code: '??', intent: false };
      changes.set(path, { ...known, present: true, untracked: true, inner: path.endsWith('/') ? 'nested' : undefined });
    } else if (record.startsWith('u ')) {
      const [, mode1, mode2, mode3, oid1, oid2, oid3, path] = UNMERGED.exec(record) ?? [];
      if (path !== undefined) unmerged.set(path, [toEntry(mode1, oid1), toEntry(mode2, oid2), toEntry(mode3, oid3)]);
    } else {
      const [, name = '', value = ''] = /^# branch\.(\w+) (.*)/s.exec(record) ?? [];
      headers.set(name, value);
    }
  }
  const header = (name: string, none?: string): string | null =>
    headers.get(name) === none ? null : (headers.get(name) ?? null);
  const [, ahead = 0, behind = 0] = /^\+(\d+) -(\d+)$/.exec(header('ab') ?? '') ?? [];
  return {
    head: header('oid', '(initial)'),
    branch: header('head', '(detached)'),
    upstream: header('upstream'),
    ahead: Number(ahead),
    behind: Number(behind),
    changes,
    unmerged,
  };
}
