// The log, a commit's changes and blame as text, for the terminal and for the editor's buffers.
import type { BlameView, ChangesView, FileVersion, LogView } from '../lua-api.ts';
import { label } from '../names.ts';
import { oneLine, STATUS_WORDS } from '../render.ts';
import type { Blame, Origin, Run } from './blame.ts';
import type { ChangedPath, Changes } from './changes.ts';
import { drawGraph } from './graph.ts';
import type { Log } from './log.ts';

const WORDS = { ...STATUS_WORDS, renamed: 'RENAMED' };

/** Each commit as its graph, name, date, author, refs and subject. */
function toRows({ entries }: Log, from = 0): string[][] {
  // Where git follows a file, the parents are not the neighbours in the list.
  const graph = entries.some(({ path }) => path) ? entries.map(() => '●') : drawGraph(entries);
  return entries
    .slice(from)
    .map(({ commit, date, author, refs, subject }, at) => [
      graph[from + at] ?? '',
      commit,
      date.slice(0, 10),
      oneLine(author),
      oneLine(refs),
      oneLine(subject),
    ]);
}

export function renderLog(log: Log): string[] {
  const rows = toRows(log);
  const width = rows.reduce((widest, [, , , author = '']) => Math.max(widest, author.length), 0);
  const lines = rows.map(
    ([graph, commit = '', date, author = '', refs, subject]) =>
      `${commit.slice(0, 7)}  ${date}  ${author.padEnd(width)}  ${graph} ${subject}${refs && ` (${refs})`}`,
  );
  return [...lines, ...(endNote(log) ? [endNote(log)] : [])];
}

function endNote({ entries, query, note, pending }: Log): string {
  if (entries.length > 0 || pending) return note;
  return query.path
    ? `No commit has ${label(query.path)}`
    : query.revision
      ? 'There is no such commit'
      : 'There is no commit yet';
}

/** The rows from the `from`th on. */
export function logView(log: Log, from = 0): LogView {
  const { root, query, entries } = log;
  const { all, revision, path, count, limit } = query;
  const rows = toRows(log, from).map((row, at) => `${row.join('\t')}\t${label(entries[from + at]?.path ?? '')}\n`);
  return {
    root,
    title: [all ? 'all branches' : revision, path && label(path)].filter(Boolean).join(', '),
    query: JSON.stringify({ all, revision, path, limit }),
    rows: rows.join(''),
    from,
    count: entries.length,
    more: entries.length >= count && limit === undefined,
    note: endNote(log),
    pending: log.pending,
  };
}

const fileRow = ({ status, path, from }: ChangedPath): string =>
  `${WORDS[status].padEnd(10)}${from === undefined ? '' : `${label(from)} → `}${label(path)}`;

export function renderChanges({ header, files }: Changes): string[] {
  const body = files.flatMap((file) => ['', fileRow(file), ...file.diff.map(shownInPatch)]);
  return [...header, ...(files.length > 0 ? body : ['No file differs'])];
}

/** A line of a file, which must not drive a terminal. */
export const shownInPatch = (line: string): string => line.replace(/\r$/, '').replace(/[^\P{Cc}\t]/gu, '\ufffd');

export function changesView(changes: Changes): ChangesView {
  const { root, title, header, base, commit, focus } = changes;
  const version = (oid: string | undefined, path: string, name: string): FileVersion => ({
    oid,
    path: label(path),
    name,
  });
  const files = changes.files.map((file) => ({
    row: fileRow(file),
    diff: file.diff.join('\n'),
    before: version(file.before, file.from ?? file.path, base ? base.slice(0, 7) : 'before'),
    after: {
      ...version(file.after, file.path, commit?.slice(0, 7) ?? 'working tree'),
      working: base !== undefined && file.status !== 'deleted',
    },
  }));
  return { root, title, header, files, focus, review: base !== undefined };
}

export const blamedLines = ({ runs }: Blame): ({ line: number } & Origin)[] =>
  runs.flatMap(({ line, count, origin }) => Array.from({ length: count }, (_, at) => ({ line: line + at, ...origin })));

const describe = ({ commit, date, author }: Origin): string =>
  commit ? `${commit.slice(0, 7)} ${date.slice(0, 10)} ${oneLine(author)}` : author;

export function renderBlame({ runs }: Blame): string[] {
  const lines = ({ line, count }: Run): string => (count > 1 ? `${line}-${line + count - 1}` : `${line}`);
  const width = runs.reduce((widest, run) => Math.max(widest, lines(run).length), 0);
  return runs.map((run) =>
    `${lines(run).padStart(width)}  ${describe(run.origin)}  ${oneLine(run.origin.subject)}`.trimEnd(),
  );
}

export function blameView({ root, path, commit, runs }: Blame): BlameView {
  const numbers = new Map<string, number>();
  const origins: BlameView['origins'] = [];
  const packed = runs.flatMap(({ origin, path, previous, count, oldLine }) => {
    const key = `${origin.commit} ${path}`;
    if (!numbers.has(key)) {
      const before = previous && { commit: previous.commit, path: label(previous.path) };
      const about = { text: describe(origin), subject: oneLine(origin.subject), path: label(path), previous: before };
      numbers.set(key, origins.push({ ...about, commit: origin.commit ?? undefined }));
    }
    return [numbers.get(key) ?? 0, count, oldLine];
  });
  return { root, path: label(path), commit, origins, runs: packed };
}
