// Finishes or abandons the operation in progress.

import { ShineError, Status } from '../../../base/errors.ts';
import { plural } from '../../../base/text/format-text.ts';
import type { Context } from '../../../core/app/context.ts';
import { confirm } from '../../../core/editor/ui.ts';
import { change, refuseUnsaved } from '../change.ts';
import { failure } from '../git.ts';
import { entryRecords, SET_ENTRIES, STAGE, workFiles } from '../index-entries.ts';
import { someOf } from '../names.ts';
import { assumedFiles, between, refuseUnseenLoss, replayedBy, SPARING } from '../overwrite-guard.ts';
import type { Porcelain } from '../porcelain.ts';
import { openRepository, type Position, type Repository, type State, VERBS } from '../repository.ts';
import { scan } from '../scan.ts';
import { type Outcome, statusOf } from '../status.ts';
import { takeSnapshot } from '../undo/snapshot.ts';
import { WorkTree } from '../work-tree.ts';
import { mustRun, oneCommand, runSteps, type Steps, type Written } from '../write.ts';
import { poppedStash } from './applied-stash.ts';
import { type Conflict, listConflicts } from './list.ts';
import { endResolving, isResolving } from './resolving-state.ts';

type Operation = Exclude<State, 'normal'>;

/** With the user's `submodule.recurse`, a reset would also drop the edits inside submodules. */
const SHALLOW = ['-c', 'submodule.recurse=false'];

/** While it runs, the staged work of the file `entries` is only on disk, where a reset leaves it. */
const ABORT = `${SPARING}; ${STAGE} && git update-index -z --index-info <"$work/aside" || exit
  sparing git "$@"; status=$?
  ${SET_ENTRIES} && exit $status`;

/** The outcome of a command that may stop at conflicts. Any other failure is an error. */
export async function outcomeOf(repo: Repository, verb: string, written: Written, done: string): Promise<Outcome> {
  const status = await statusOf(repo);
  const left = status.conflicts.filter(({ resolved }) => !resolved).length;
  const stopped = status.sides !== undefined && (status.conflicts.length > 0 || written.ok);
  if (!written.ok && !stopped) throw failure(verb, written.output, status.sides && `Next: ${repo.command('resolve')}`);
  const stop = left > 0 ? `Conflicts in ${plural(left, 'file')}` : `The ${verb} has stopped`;
  // The editor opens the list by itself.
  const next = repo.ctx.ui.editor ? '' : `. Next: ${repo.command('resolve')}`;
  return { ...status, summary: stopped ? stop + next : done };
}

export async function proceed(ctx: Context): Promise<Outcome> {
  const opened = await openRepository(ctx);
  const { state, empty, unapplied } = await change(opened, 'continue', stageResolved);
  if (state === 'normal') {
    const next = opened.has('SQUASH_MSG') ? `Next: ${opened.command('commit')}` : 'The stash is still there';
    return { ...(await statusOf(opened)), summary: `The conflicts are resolved. ${next}` };
  }
  if (empty)
    await confirm(ctx, `${unapplied ? 'The patch did not apply' : 'Nothing is left of this commit'}. Skip it?`);
  return change(opened, 'continue', async (repo) => {
    const verb = VERBS[state];
    const before = await repo.position();
    const todo = repo.note('rebase-merge/git-rebase-todo') ?? repo.note('sequencer/todo')?.replace(/^.*/, '');
    await refuseUnseenLoss(repo, await replayedBy(repo, todo?.match(/(?<=^\w+ )[\da-f]{4,}\b/gm) ?? []));
    const written = await runSteps(repo, await nextSteps(repo, state, empty));
    const stuck = !written.ok && (await repo.position()).head === before.head && (await scan(repo)).unmerged.size === 0;
    if (stuck) throw failure(verb, written.output, `Nothing is lost. When that is fixed: ${repo.command('continue')}`);
    endResolving(repo);
    return outcomeOf(repo, verb, written, `Finished ${state}`);
  });
}

/** Stages the paths that were in conflict, and no other. Tells whether that leaves an empty commit. */
async function stageResolved(repo: Repository): Promise<{ state: State; empty: boolean; unapplied: boolean }> {
  const found = await scanOpen(repo, 'continue');
  const conflicts = await listConflicts(repo, found);
  await refuseUnsaved(
    repo,
    conflicts.map(({ path }) => path),
  );
  const left = conflicts.filter(({ resolved }) => !resolved).map(({ path }) => path);
  if (left.length > 0) {
    const message = `Not resolved yet: ${someOf(left)}. See: ${repo.command('resolve')}`;
    throw new ShineError('conflicts-left', message, Status.failed);
  }
  const state = repo.state();
  if (state === 'rebasing') refuseUnstaged(repo, found, conflicts);
  const tree = new WorkTree(repo);
  const pending = conflicts.flatMap(({ path, pending }) =>
    pending ? { path, present: Boolean(tree.file(path)) } : [],
  );
  if (pending.length > 0) await mustRun(repo, 'add', { script: STAGE, files: workFiles(pending) });
  if (state === 'normal') endResolving(repo);
  const hasCommit = {
    normal: false,
    merging: false,
    // A rebase also stops to let a commit be edited, with nothing staged.
    rebasing: conflicts.length > 0 && !repo.has('rebase-merge/amend'),
    'cherry-picking': repo.has('CHERRY_PICK_HEAD'),
    reverting: repo.has('REVERT_HEAD'),
    applying: true,
  }[state];
  const unchanged = ['diff-index', '--cached', '--quiet', '--ignore-submodules=none', 'HEAD', '--'];
  const empty = hasCommit && (await repo.ask(...unchanged)) !== undefined;
  return { state, empty, unapplied: state === 'applying' && conflicts.length === 0 };
}

/** A rebase either refuses such edits, with a message about conflicts, or drops them as it skips a commit. */
function refuseUnstaged(repo: Repository, found: Porcelain, conflicts: readonly Conflict[]): void {
  const resolved = new Set(conflicts.map(({ path }) => path));
  const edited = [...found.changes.values()].flatMap(({ path, code, inner }) =>
    /^.[AMTD]/.test(code) && !inner && !resolved.has(path) ? path : [],
  );
  if (edited.length === 0) return;
  const message = `A rebase cannot go on with the changes in ${someOf(edited)}. Take them back, or add them to this commit: ${repo.command('stage PATH')}`;
  throw new ShineError('not-staged', message, Status.failed);
}

async function nextSteps(repo: Repository, state: Operation, empty: boolean): Promise<Steps> {
  if (state === 'merging') return oneCommand('commit', '-q', '--no-edit', '--cleanup=strip');
  const verb = VERBS[state];
  // The usual kind of rebase leaves an empty commit out by itself.
  if (empty && !repo.has('rebase-merge')) {
    const files = { assumed: await assumedFiles(repo, []) };
    return { script: `${SPARING}; sparing git "$@"`, args: [...SHALLOW, verb, '--skip'], files, talks: true };
  }
  // Git would take a line of the message that starts with # for a comment.
  const picks = state === 'cherry-picking' || /^p\w* /.test(repo.note('rebase-merge/done')?.split('\n').at(-1) ?? '');
  const picked = picks && !empty ? (repo.note('CHERRY_PICK_HEAD') ?? repo.note('REBASE_HEAD')) : undefined;
  const message = picked && (await repo.ask('log', '-1', '--no-show-signature', '--format=%B', picked));
  if (!picked || !/^#/m.test(message ?? '')) return oneCommand(verb, '--continue');
  const script = `git diff-index --cached --quiet HEAD -- || git commit -q --cleanup=whitespace -C "$2" || exit
    [ -z "$3" ] || git "$1" --continue`;
  return { script, args: [verb, picked, state === 'rebasing' || repo.has('sequencer') ? 'more' : ''], talks: true };
}

export async function abort(ctx: Context): Promise<Outcome> {
  return change(await openRepository(ctx), 'abort', async (repo) => {
    const found = await scanOpen(repo, 'abort');
    const now = await repo.position();
    const leaves = await startOf(repo, now);
    const conflicts = await listConflicts(repo, found);
    const { unrelated = [], brought = [] } = now.state === 'normal' ? await poppedStash(repo, found, conflicts) : {};
    const paths = [...(await overwrittenBy(repo, found, conflicts, now, leaves)), ...brought];
    await refuseUnsaved(repo, paths);
    await takeSnapshot(repo, found, { action: 'abort', paths, leaves });
    // Git refuses to reset a resolved file that was edited again. The snapshot has both versions.
    const tree = new WorkTree(repo);
    const edited = [...found.changes.values()].filter(({ code, inner }) => /^[AMT][MTD]/.test(code) && !inner);
    const unrelatedAs = (side: 'head' | 'index'): Buffer =>
      entryRecords(
        unrelated.map((row) => ({ path: row.path, entry: row[side] })),
        now.head ?? '',
      );
    const files = {
      ...workFiles(edited.map(({ path }) => ({ path, present: Boolean(tree.file(path)) }))),
      aside: unrelatedAs('head'),
      entries: unrelatedAs('index'),
      assumed: await assumedFiles(repo, paths),
    };
    const args = now.state === 'normal' ? ['reset', '-q', '--merge'] : [VERBS[now.state], '--abort'];
    await mustRun(repo, args[0] ?? '', { script: ABORT, args: [...SHALLOW, ...args], files });
    new WorkTree(repo).remove(brought);
    endResolving(repo);
    return { ...(await statusOf(repo)), summary: `Aborted. To take that back: ${repo.command('undo')}` };
  });
}

async function scanOpen(repo: Repository, verb: string): Promise<Porcelain> {
  const found = await scan(repo);
  const isOpen =
    isResolving(repo, found) && (repo.state() !== 'normal' || (await listConflicts(repo, found)).length > 0);
  if (isOpen) return found;
  throw new ShineError('no-operation', `There is no merge, rebase or conflict to ${verb}.`);
}

/** Where an abort goes back to. */
async function startOf(repo: Repository, { head, branch, state }: Position): Promise<Position> {
  if (state === 'rebasing') {
    const name = repo.rebaseNote('head-name');
    return {
      head: repo.rebaseNote('orig-head') ?? head,
      branch: name?.startsWith('refs/') ? name : null,
      state: 'normal',
    };
  }
  // After a commit of the user's own, git leaves HEAD where it is.
  const rewinds = (repo.note('sequencer/abort-safety') ?? repo.note('rebase-apply/abort-safety')) === head;
  const start = state === 'applying' ? repo.note('ORIG_HEAD') : repo.note('sequencer/head');
  return { head: (rewinds && start) || head, branch, state: 'normal' };
}

async function overwrittenBy(
  repo: Repository,
  found: Porcelain,
  conflicts: readonly Conflict[],
  now: Position,
  start: Position,
): Promise<string[]> {
  const moved = start.head && now.head !== start.head ? await between(repo, now.head, start.head) : [];
  // Only a rebase also drops the edits that are not staged.
  const dropped = [...found.changes.values()].filter(
    ({ code }) => code !== '??' && (now.state === 'rebasing' || code[0] !== '.'),
  );
  const paths = [...moved, ...dropped, ...conflicts].map(({ path }) => path);
  const tree = new WorkTree(repo);
  return [...new Set(paths.flatMap((path) => [path, ...(tree.isRepository(path) ? [] : tree.inTheWayOf(path))]))];
}
