// A commit is built in a copy of the index. The real one changes only once the commit exists.
import { copyFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { writeAtomically } from '../../base/fs/atomic-write.ts';
import type { Context } from '../../core/app/context.ts';
import { ask, choose } from '../../core/editor/ui.ts';
import { change, unsavedAmong } from './change.ts';
import { failure } from './git.ts';
import { emptyTree, entryRecords, REFRESH, readIndex, SET_ENTRIES, workFiles } from './index-entries.ts';
import { label, parentsOf, someOf } from './names.ts';
import type { Change, Porcelain } from './porcelain.ts';
import { STATUS_WORDS } from './render.ts';
import { openRepository, type Repository } from './repository.ts';
import { scanSettled } from './scan.ts';
import { type Selection, select, withoutObstacles } from './select.ts';
import { fileOf } from './status.ts';
import { mustRun, runSteps, withScratch } from './write.ts';

const MAX_LISTED = 12;

/** The file that holds a message until a commit has taken it. That of an amend belongs to one commit. */
const keptMessage = ({ head }: Porcelain, amend: boolean): string =>
  amend ? `SHINE_AMEND_MSG_${head?.slice(0, 10)}` : 'SHINE_COMMIT_MSG';

/** A stop can also come after the commit exists, so HEAD decides. `read-tree` brings in what a hook changed. */
const COMMIT = `head=$1 tree=$2 kept=$3; shift 3
  [ "$(git rev-parse -q --verify HEAD)" = "$head" ] || { echo 'HEAD has moved meanwhile.'; exit 1; }
  GIT_INDEX_FILE=$work/index git commit -q --cleanup=whitespace -F "$work/message" "$@"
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

/** What the editor needs to ask for the message. */
export interface Draft {
  root: string;
  title: string;
  /** Where the message is kept. */
  file: string;
  message: string;
  rows: string[];
  /** The command that commits, but for `-m`. */
  options: string[];
  paths: string[];
}

export interface Committed {
  commit: string | null;
  summary?: string;
  draft?: Draft;
}

export async function commit(ctx: Context, request: CommitRequest): Promise<Committed> {
  const { amend, staged, listed, paths } = request;
  const named = listed || paths.length > 0;
  if (staged && named) throw new ShineError('usage', 'Give either --staged or paths, not both.');
  const repo = await openRepository(ctx);
  const found = await scanSettled(repo, 'commit');
  if (amend && !found.head) throw new ShineError('no-commit', 'There is no commit to amend yet.');
  const changes = [...found.changes.values()];
  const rows = staged
    ? changes.filter((row) => fileOf(row).staged)
    : withoutObstacles(repo, named ? select(repo, changes, request) : changes, named);
  if (rows.length === 0 && !amend) return { commit: null, summary: 'Nothing to commit' };
  const untrack = request.untrack ?? (!staged && (await wantsUntracked(repo, rows)));
  if (request.message === undefined && ctx.ui.editor) {
    return { commit: null, draft: await draftOf(repo, found, rows, { ...request, untrack }) };
  }
  const message = request.message ?? (await askForMessage(repo, found, amend));
  if (!message.trim()) throw new ShineError('usage', 'The commit message is empty. Write one.');
  const chosen = staged ? undefined : rows.map(({ path }) => path);
  const kept = keptMessage(found, amend);
  return change(repo, 'commit', (locked) => record(locked, chosen, message, { amend, untrack, kept }));
}

/** Commits the paths as the working tree has them or, with none given, the index. */
async function record(
  repo: Repository,
  paths: readonly string[] | undefined,
  message: string,
  { amend, untrack, kept }: { amend: boolean; untrack: boolean; kept: string },
): Promise<Committed> {
  writeAtomically(repo.own(kept), message);
  const found = await scanSettled(repo, 'commit');
  const { head } = found;
  const rows = (paths ?? [])
    .flatMap((path) => found.changes.get(path) ?? [])
    .map((row) => (untrack && isLeaving(row) ? { ...row, present: false } : row));
  refuseClash(found, rows);
  return withScratch(repo, async (scratch) => {
    const env = { GIT_INDEX_FILE: copyIndex(repo, scratch) };
    const base = head ? await repo.text(['rev-parse', `${head}^{tree}`]) : await emptyTree(repo);
    if (paths) await takeRows(repo, rows, base, env);
    const tree = await repo.text(['write-tree'], { env });
    const index = await readIndex(repo, '--stage', env);
    const entries = entryRecords(
      rows.map(({ path }) => ({ path, ...index.get(path) })),
      base,
    );
    if (tree === base && !amend) {
      await mustRun(repo, 'update-index', { script: `${SET_ENTRIES} && ${REFRESH}`, files: { entries } }, scratch);
      return { commit: null, summary: 'Nothing to commit: the changes cancel out' };
    }
    const args = [head ?? '', tree, repo.own(kept), ...(amend ? ['--amend'] : [])];
    const { ok, output } = await runSteps(
      repo,
      { script: COMMIT, args, files: { entries, message }, talks: true },
      scratch,
    );
    const { ui } = repo.ctx;
    if (output && (!ok || !ui.editor)) {
      ui.beginOutput('git commit', repo.root);
      ui.output(output, 'stderr');
    }
    const made = await repo.ask('rev-parse', '-q', '--verify', 'HEAD');
    if (!ok || !made) {
      const next = repo.has(kept)
        ? `The message is kept for the next: ${repo.command(amend ? 'commit --amend' : 'commit')}`
        : 'The commit was made, but the index was not updated. Stage its files.';
      throw failure('commit', causeOf(output.trim()), next);
    }
    return { commit: made, summary: await summaryOf(repo, found, made, rows, amend) };
  });
}

function causeOf(output: string): string {
  if (output.includes('gpg failed to sign')) return 'gpg did not sign it. Unlock the key: echo | gpg --clearsign';
  return output.includes('\n') ? 'see its output.' : output || 'a hook refused it.';
}

/** The copy keeps the time, by which git knows which files changed too recently to be judged by their own. */
function copyIndex(repo: Repository, scratch: string): string {
  const copy = join(scratch, 'index');
  if (repo.has('index')) {
    const seconds = Math.floor(statSync(repo.own('index')).mtimeMs / 1000);
    copyFileSync(repo.own('index'), copy);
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
  const chosen = new Set(rows.map(({ path }) => path));
  const files = new Set(rows.flatMap(({ path, present }) => (present ? path : [])));
  const folders = new Set([...files].flatMap(parentsOf));
  const clashing = [...changes.values()].filter(
    ({ path, head, index }) =>
      (head || index) &&
      !chosen.has(path) &&
      (folders.has(path) || parentsOf(path).some((parent) => files.has(parent))),
  );
  if (clashing.length === 0) return;
  const message = `The selection takes the place of ${someOf(clashing.map(({ path }) => path))}. Select that too.`;
  throw new ShineError('in-the-way', message);
}

/** After `git rm --cached`, git lists a file as both deleted and new. */
const isLeaving = ({ head, untracked }: Change): boolean => untracked && head !== undefined;

async function wantsUntracked({ ctx }: Repository, rows: readonly Change[]): Promise<boolean> {
  const leaving = rows.filter(isLeaving).map(({ path }) => path);
  if (leaving.length === 0) return false;
  if (!ctx.ui.interactive || ctx.yes) {
    ctx.ui.print(`${someOf(leaving)} stays tracked. To commit its removal from git, add --untrack.`, 'warning');
    return false;
  }
  const choices = [
    { label: 'Keep tracking', value: false },
    { label: 'Untrack, and keep on disk', value: true },
  ];
  return choose(ctx, `${someOf(leaving)} was taken out of the index, but is still there`, choices, '');
}

async function firstMessage(repo: Repository, found: Porcelain, amend: boolean): Promise<string> {
  const last = amend
    ? await repo.ask('log', '-1', '--no-show-signature', '--encoding=UTF-8', '--format=%B')
    : undefined;
  return (repo.note(keptMessage(found, amend)) || last || repo.note('SQUASH_MSG') || '').trim();
}

/** One line can be typed here. The rest of a kept message stays. */
async function askForMessage(repo: Repository, found: Porcelain, amend: boolean): Promise<string> {
  const [subject, ...body] = (await firstMessage(repo, found, amend)).split('\n');
  if (amend && !repo.ctx.ui.interactive) return [subject, ...body].join('\n');
  const otherwise = `A message is needed: ${repo.command('commit -m MESSAGE')}`;
  return [await ask(repo.ctx, 'Commit message:', otherwise, subject), ...body].join('\n');
}

async function draftOf(repo: Repository, found: Porcelain, rows: Change[], request: CommitRequest): Promise<Draft> {
  const { amend, staged, untrack } = request;
  const shown = rows.slice(0, MAX_LISTED).map((row) => {
    const file = fileOf(row);
    return `${STATUS_WORDS[(staged && file.staged) || file.status].padEnd(13)}${label(row.path)}`;
  });
  return {
    root: repo.root,
    title: `${amend ? 'Amend' : 'Commit'} on ${found.branch ?? 'no branch'}`,
    file: repo.own(keptMessage(found, amend)),
    message: await firstMessage(repo, found, amend),
    rows: rows.length > MAX_LISTED ? [...shown, `and ${rows.length - MAX_LISTED} more`] : shown,
    options: [staged ? '--staged' : '--listed', untrack ? '--untrack' : '--track', ...(amend ? ['--amend'] : [])],
    paths: staged ? [] : rows.map(({ path }) => label(path)),
  };
}

async function summaryOf(
  repo: Repository,
  found: Porcelain,
  made: string,
  rows: Change[],
  amend: boolean,
): Promise<string> {
  const { ui } = repo.ctx;
  const unsaved = await unsavedAmong(
    repo,
    rows.map(({ path }) => path),
  ).catch(() => []);
  if (!found.branch) {
    const cause = repo.has('BISECT_LOG') ? 'A bisect is going on, so this' : 'This';
    ui.print(`${cause} commit is on no branch. To keep it: ${repo.command('switch --create NAME')}`, 'warning');
  }
  const done = `${amend ? 'Amended' : 'Committed'} ${made.slice(0, 7)} on ${found.branch ?? 'no branch'}`;
  return unsaved.length > 0 ? `${done}, without the unsaved changes in ${someOf(unsaved)}` : done;
}
