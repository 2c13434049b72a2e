// What the message of a commit starts as.
import { join, resolve } from 'node:path';
import { isExecutable, isFile } from '../../base/fs/paths.ts';
import { readTextFile, splitLines } from '../../base/fs/text-file.ts';
import { ask } from '../../core/editor/ui.ts';
import { failure } from './git.ts';
import { readPatch } from './history/changes.ts';
import { shownInPatch } from './history/render.ts';
import { emptyTree } from './index-entries.ts';
import type { Draft } from './lua-api.ts';
import { label } from './names.ts';
import type { Change, Porcelain } from './porcelain.ts';
import { STATUS_WORDS } from './render.ts';
import { type Repository, readTrimmed } from './repository.ts';
import { toChangedFile } from './status.ts';
import { copyIndex, takeRows } from './trial-index.ts';
import { runSteps, withScratch } from './write.ts';

const MAX_LISTED = 12;
/** The diff beside a message is of this many files at most. */
const MAX_COMPARED = 500;

/** Git itself prepares the text. Its editor prints that after a NUL and fails, so nothing is committed. */
const PREPARE = `index=$1; shift; export work
  [ ! -f "$work/template" ] || set -- --template="$work/template" "$@"
  GIT_INDEX_FILE=$index GIT_EDITOR='keep() { cp "$1" "$work/text"; false; }; keep' git -c i18n.commitEncoding=UTF-8 \\
    commit -q --no-verify --no-status --no-verbose --allow-empty --cleanup=whitespace "$@"
  [ -f "$work/text" ] && printf '\\0' && cat "$work/text"`;

interface Options {
  amend: boolean;
  staged: boolean;
  untrack: boolean;
}

/** The file that holds a message until a commit has taken it. That of an amend belongs to one commit. */
export const messageFile = (repo: Repository, { head }: Porcelain, amend: boolean): string =>
  repo.shineFile(amend ? `SHINE_AMEND_MSG_${head?.slice(0, 10)}` : 'SHINE_COMMIT_MSG');

/** Gives work an index that holds what the commit would. */
function withTrialIndex<T>(
  repo: Repository,
  { head }: Porcelain,
  rows: Change[],
  { staged }: Options,
  work: (index: string) => Promise<T>,
) {
  return withScratch(repo, async (scratch) => {
    const env = { GIT_INDEX_FILE: copyIndex(repo, scratch) };
    if (!staged) await takeRows(repo, rows.slice(0, MAX_COMPARED), head ?? (await emptyTree(repo)), env);
    return work(join(scratch, 'index'));
  });
}

/**
 * A message that was put aside, else what git would offer: `commit.template` or the earlier message, after the hook
 * prepare-commit-msg. `comments` are the lines of the template and the hook that git would take out.
 */
async function prepareMessage(repo: Repository, found: Porcelain, amend: boolean, index: string) {
  const [last, template, hook, mark = '#'] = await Promise.all([
    amend ? repo.query('log', '-1', '--no-show-signature', '--encoding=UTF-8', '--format=%B') : undefined,
    repo.query('config', '--type=path', 'commit.template'),
    repo.text(['rev-parse', '--git-path', 'hooks/prepare-commit-msg']),
    repo.query('config', 'core.commentChar'),
  ]);
  const earlier = (last ?? repo.read('SQUASH_MSG') ?? '').trim();
  let text = earlier;
  if (template || isExecutable(resolve(repo.root, hook))) {
    // Git copies the bytes of a template, whatever its encoding and line ends. It reports one that is missing.
    const file = resolve(repo.root, template ?? '');
    const { ok, output } = await runSteps(repo, {
      script: PREPARE,
      files: isFile(file) ? { template: splitLines(readTextFile(file).text).join('\n') } : {},
      args: [index, ...(amend ? ['--amend'] : [])],
      interactive: true,
    });
    if (!ok) throw failure('commit', output, 'Correct commit.template or the hook prepare-commit-msg, and try again.');
    text = output.slice(output.lastIndexOf('\0') + 1).replace(/\r(?=\n)|[\r\n]+$/g, '');
  }
  const own = new Set(earlier.split('\n'));
  const comments = text.split('\n').filter((line) => line.startsWith(mark === 'auto' ? '#' : mark) && !own.has(line));
  const message = readTrimmed(messageFile(repo, found, amend)) || text;
  return { message, comments, template: template && !earlier ? text : undefined };
}

/** One line can be typed here. The rest of the prepared message stays. */
export async function askForMessage(
  repo: Repository,
  found: Porcelain,
  rows: Change[],
  options: Options,
): Promise<string> {
  const { ctx } = repo;
  const otherwise = `A message is needed: ${repo.command('commit -m MESSAGE')}`;
  if (!ctx.ui.interactive) {
    const last =
      options.amend && (await repo.query('log', '-1', '--no-show-signature', '--encoding=UTF-8', '--format=%B'));
    return last ? (readTrimmed(messageFile(repo, found, true)) ?? last) : ask(ctx, '', otherwise);
  }
  const { message, comments } = await withTrialIndex(repo, found, rows, options, (index) =>
    prepareMessage(repo, found, options.amend, index),
  );
  const [subject, ...body] = message.split('\n').filter((line) => !comments.includes(line));
  return [await ask(ctx, 'Commit message:', otherwise, subject), ...body].join('\n');
}

/** The first few files of a commit, for people. */
export function listRows(rows: readonly Change[], staged: boolean): string[] {
  const shown = rows.slice(0, MAX_LISTED).map((row) => {
    const file = toChangedFile(row);
    return `${STATUS_WORDS[(staged && file.staged) || file.status].padEnd(13)}${label(row.path)}`;
  });
  return rows.length > MAX_LISTED ? [...shown, `and ${rows.length - MAX_LISTED} more`] : shown;
}

/** What an index holds against a commit. */
export const readDiff = async (repo: Repository, base: string, env?: Record<string, string>): Promise<string> =>
  (await readPatch(repo, ['--cached', base, '--'], env)).trimEnd().split('\n').map(shownInPatch).join('\n');

export async function readDraft(repo: Repository, found: Porcelain, rows: Change[], options: Options): Promise<Draft> {
  const { amend, staged, untrack } = options;
  const base = (await repo.resolve(amend ? 'HEAD^' : 'HEAD'))[0] ?? (await emptyTree(repo));
  const [prepared, diff] = await withTrialIndex(
    repo,
    found,
    rows,
    options,
    async (index) =>
      [await prepareMessage(repo, found, amend, index), await readDiff(repo, base, { GIT_INDEX_FILE: index })] as const,
  );
  // Whether to amend a commit that was pushed has been asked already.
  const amending = amend ? ['--amend', '--yes'] : [];
  return {
    root: repo.root,
    title: `${amend ? 'Amend' : 'Commit'} on ${found.branch ?? 'no branch'}`,
    file: messageFile(repo, found, amend),
    ...prepared,
    rows: listRows(rows, staged),
    diff,
    verb: 'commit',
    options: [staged ? '--staged' : '--listed', untrack ? '--untrack' : '--track', '--prepared', ...amending],
    paths: staged ? [] : rows.map(({ path }) => label(path)),
  };
}
