// A commit is built in a copy of the index. The real one changes only once the commit exists.
import { copyFileSync, existsSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { writeAtomically } from '../../base/fs/atomic-write.ts';
import type { Context } from '../../core/app/context.ts';
import { ask, choose } from '../../core/editor/ui.ts';
import { changeRepository, outliveEditor } from './change.ts';
import { openRepository } from './find-repository.ts';
import { failure } from './git.ts';
import { emptyTree, entryRecords, REFRESH, readIndex, SET_ENTRIES, workFiles } from './index-entries.ts';
import type { Draft } from './lua-api.ts';
import { findClashes, label, pathsOf, someOf } from './names.ts';
import { findUnsaved, guardOverwrite } from './overwrite-guard.ts';
import type { Change, Porcelain } from './porcelain.ts';
import { STATUS_WORDS } from './render.ts';
import { type Repository, readTrimmed } from './repository.ts';
import { scanIdle } from './scan.ts';
import { dropLeftAlone, type Selection, select } from './select.ts';
import { toChangedFile } from './status.ts';
import { mustRun, runSteps, withScratch } from './write.ts';

const MAX_LISTED = 12;

/** The file that holds a message until a commit has taken it. That of an amend belongs to one commit. */
const messageFile = (repo: Repository, { head }: Porcelain, amend: boolean): string =>
  repo.shineFile(amend ? `SHINE_AMEND_MSG_${head?.slice(0, 10)}` : 'SHINE_COMMIT_MSG');

/**
 * A stop can also come after the commit exists, so HEAD decides. `read-tree` brings in what a hook changed. The
 * message is UTF-8, whatever `i18n.commitEncoding` says of the user's own editor.
 */
const COMMIT = `head=$1 tree=$2 kept=$3; shift 3
  [ "$(git rev-parse -q --verify HEAD)" = "$head" ] || { echo 'HEAD has moved meanwhile.'; exit 1; }
  GIT_INDEX_FILE=$work/index git -c i18n.commitEncoding=UTF-8 commit -q --cleanup=whitespace -F "$work/message" "$@"
  status=$?
  if [ $status = 0 ]; then rm -f "$kept"; elif [ "$(git rev-parse -q --verify HEAD)" = "$head" ]; then exit $status; fi
  for try in 1 2 3 4 5; do ${SET_ENTRIES} && break; [ $try != 5 ] || exit; sleep 1; done
  git read-tree -m -i "$tree" HEAD >/dev/null 2>&1
  ${REFRESH}
  exit $status`;

export interface CommitRequest extends Selection {
  message?: string;
  amend: boolean;
  /** Takes what is staged, not the working tree. */
  staged: boolean;
  /** What becomes of a file that was taken out of the index and is still there. */
  untrack?: boolean;
}

export interface Committed {
  commit: string | null;
  summary?: string;
  /** What the hooks printed. */
  output?: string;
}

export async function commit(ctx: Context, request: CommitRequest): Promise<Committed> {
  const { amend, staged, listed, paths } = request;
  const named = listed || paths.length > 0;
  if (staged && named) throw new ShineError('usage', 'Give either --staged or paths, not both.');
  const repo = await openRepository(outliveEditor(ctx));
  const found = await scanIdle(repo, 'commit');
  if (amend && !found.head) throw new ShineError('no-commit', 'There is no commit to amend yet.');
  const changes = [...found.changes.values()];
  const rows = staged
    ? changes.filter((row) => toChangedFile(row).staged)
    : dropLeftAlone(repo, named ? select(repo, changes, request) : changes, named);
  if (rows.length === 0 && !amend) return { commit: null, summary: 'Nothing to commit' };
  const untrack = request.untrack ?? (!staged && (await wantsUntracked(repo, rows)));
  if (request.message === undefined && ctx.ui.editor) {
    // The buffer runs this command again, with its message.
    await ctx.ui.editor.call('git.message.open', await readDraft(repo, found, rows, { ...request, untrack }));
    return { commit: null };
  }
  const message = request.message ?? (await askForMessage(repo, found, amend));
  if (!message.trim()) throw new ShineError('usage', 'The commit message is empty. Write one.');
  const chosen = staged ? undefined : pathsOf(rows);
  const kept = messageFile(repo, found, amend);
  return changeRepository(repo, 'commit', (locked) => record(locked, chosen, message, { amend, untrack, kept }));
}

/** Commits the paths as the working tree has them or, with none given, the index. */
async function record(
  repo: Repository,
  paths: readonly string[] | undefined,
  message: string,
  { amend, untrack, kept }: { amend: boolean; untrack: boolean; kept: string },
): Promise<Committed> {
  writeAtomically(kept, message);
  const found = await scanIdle(repo, 'commit');
  const { head } = found;
  const rows = (paths ?? [])
    .flatMap((path) => found.changes.get(path) ?? [])
    .map((row) => (untrack && isUncached(row) ? { ...row, present: false } : row));
  refuseClash(found, rows);
  await guardOverwrite(repo, found, { action: 'commit', entries: pathsOf(rows) });
  return withScratch(repo, async (scratch) => {
    const env = { GIT_INDEX_FILE: copyIndex(repo, scratch) };
    const base = head ? await repo.text(['rev-parse', `${head}^{tree}`]) : await emptyTree(repo);
    if (paths) await takeRows(repo, rows, base, env);
    const tree = await repo.text(['write-tree'], { env });
    const index = await readIndex(repo, '--stage', env);
    const slots = rows.map(({ path }) => ({ path, ...index.get(path) }));
    const entries = entryRecords(slots, base);
    if (tree === base && !amend) {
      await mustRun(repo, 'update-index', { script: `${SET_ENTRIES} && ${REFRESH}`, files: { entries } }, scratch);
      return { commit: null, summary: 'Nothing to commit: the changes cancel out' };
    }
    const args = [head ?? '', tree, kept, ...(amend ? ['--amend'] : [])];
    const steps = { script: COMMIT, args, files: { entries, message }, interactive: true };
    const { ok, output } = await runSteps(repo, steps, scratch);
    const [made] = await repo.resolve('HEAD');
    if (!ok || !made) {
      if (output) {
        repo.ctx.ui.beginOutput('git commit', repo.root);
        repo.ctx.ui.output(output, 'stderr');
      }
      const next = existsSync(kept)
        ? `The message is kept for the next: ${repo.command(amend ? 'commit --amend' : 'commit')}`
        : 'The commit was made, but the index was not updated. Stage its files.';
      throw failure('commit', describeFailure(output.trim()), next);
    }
    if (!found.branch) {
      const cause = repo.has('BISECT_LOG') ? 'A bisect is going on, so this' : 'This';
      const keep = repo.command('switch --create NAME');
      repo.ctx.ui.print(`${cause} commit is on no branch. To keep it: ${keep}`, 'warning');
    }
    const unsaved = await findUnsaved(repo, pathsOf(rows)).catch(() => []);
    const done = `${amend ? 'Amended' : 'Committed'} ${made.slice(0, 7)} on ${found.branch ?? 'no branch'}`;
    const summary = unsaved.length > 0 ? `${done}, without the unsaved changes in ${someOf(unsaved)}` : done;
    return { commit: made, summary, output: output || undefined };
  });
}

function describeFailure(output: string): string {
  if (output.includes('gpg failed to sign')) return 'gpg did not sign it. Unlock the key: echo | gpg --clearsign';
  return output.includes('\n') ? 'see its output.' : output || 'a hook refused it.';
}

/** The copy keeps the time, by which git knows which files changed too recently to be judged by their own. */
function copyIndex(repo: Repository, scratch: string): string {
  const copy = join(scratch, 'index');
  if (repo.has('index')) {
    const seconds = Math.floor(statSync(repo.gitPath('index')).mtimeMs / 1000);
    copyFileSync(repo.gitPath('index'), copy);
    utimesSync(copy, seconds, seconds);
  }
  return copy;
}

/** Makes an index hold a tree, with the rows as the working tree has them. */
async function takeRows(repo: Repository, rows: Change[], tree: string, env: Record<string, string>): Promise<void> {
  await repo.bytes(['read-tree', '--reset', tree], { env });
  // Where the file system keeps no modes, git takes them from the index.
  const modes = rows.flatMap(({ path, index, head, present }) =>
    present && index && index.mode !== head?.mode ? { path, entry: index } : [],
  );
  const { gone, present } = workFiles(rows);
  const update = (input: Buffer, ...args: string[]): Promise<Buffer> | undefined =>
    input.length > 0 ? repo.bytes(['update-index', '-z', ...args], { env, input }) : undefined;
  await update(entryRecords(modes, tree), '--index-info');
  await update(gone, '--force-remove', '--stdin');
  await update(present, '--add', '--replace', '--stdin');
}

/** A file that has taken the place of a folder, or the reverse, would take that deletion into the commit with it. */
function refuseClash({ changes }: Porcelain, rows: readonly Change[]): void {
  const chosen = new Set(pathsOf(rows));
  const others = [...changes.values()].filter(({ path, head, index }) => (head || index) && !chosen.has(path));
  const clashing = findClashes(pathsOf(others), pathsOf(rows.filter(({ present }) => present)));
  if (clashing.length === 0) return;
  const message = `The selection takes the place of ${someOf(clashing)}. Select that too.`;
  throw new ShineError('in-the-way', message);
}

/** After `git rm --cached`, git lists a file as both deleted and new. */
const isUncached = ({ head, untracked }: Change): boolean => untracked && head !== undefined;

async function wantsUntracked({ ctx }: Repository, rows: readonly Change[]): Promise<boolean> {
  const uncached = rows.filter(isUncached).map(({ path }) => path);
  if (uncached.length === 0) return false;
  if (!ctx.ui.interactive || ctx.yes) {
    ctx.ui.print(`${someOf(uncached)} stays tracked. To commit its removal from git, add --untrack.`, 'warning');
    return false;
  }
  const choices = [
    { label: 'Keep tracking', value: false },
    { label: 'Untrack, and keep on disk', value: true },
  ];
  return choose(ctx, `${someOf(uncached)} was taken out of the index, but is still there`, choices, '');
}

async function readInitialMessage(repo: Repository, found: Porcelain, amend: boolean): Promise<string> {
  const last = amend
    ? await repo.query('log', '-1', '--no-show-signature', '--encoding=UTF-8', '--format=%B')
    : undefined;
  return (readTrimmed(messageFile(repo, found, amend)) || last || repo.read('SQUASH_MSG') || '').trim();
}

/** One line can be typed here. The rest of a kept message stays. */
async function askForMessage(repo: Repository, found: Porcelain, amend: boolean): Promise<string> {
  const [subject, ...body] = (await readInitialMessage(repo, found, amend)).split('\n');
  if (amend && !repo.ctx.ui.interactive) return [subject, ...body].join('\n');
  const otherwise = `A message is needed: ${repo.command('commit -m MESSAGE')}`;
  return [await ask(repo.ctx, 'Commit message:', otherwise, subject), ...body].join('\n');
}

async function readDraft(repo: Repository, found: Porcelain, rows: Change[], request: CommitRequest): Promise<Draft> {
  const { amend, staged, untrack } = request;
  const shown = rows.slice(0, MAX_LISTED).map((row) => {
    const file = toChangedFile(row);
    return `${STATUS_WORDS[(staged && file.staged) || file.status].padEnd(13)}${label(row.path)}`;
  });
  return {
    root: repo.root,
    title: `${amend ? 'Amend' : 'Commit'} on ${found.branch ?? 'no branch'}`,
    file: messageFile(repo, found, amend),
    message: await readInitialMessage(repo, found, amend),
    rows: rows.length > MAX_LISTED ? [...shown, `and ${rows.length - MAX_LISTED} more`] : shown,
    options: [staged ? '--staged' : '--listed', untrack ? '--untrack' : '--track', ...(amend ? ['--amend'] : [])],
    paths: staged ? [] : rows.map(({ path }) => label(path)),
  };
}
