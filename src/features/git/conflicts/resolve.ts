import { Cancelled, ShineError } from '../../../base/errors.ts';
import { didYouMean } from '../../../base/text/did-you-mean.ts';
import type { Context } from '../../../core/app/context.ts';
import { editFile } from '../../../core/editor/show-file.ts';
import { choose, confirm } from '../../../core/editor/ui.ts';
import { changeRepository } from '../change.ts';
import { openRepository } from '../find-repository.ts';
import { CHECK_OUT, entryRecords, SET_ENTRIES, STAGE, workFiles } from '../index-entries.ts';
import { asRecords, label, pathsOf, someOf } from '../names.ts';
import { storeFiles } from '../objects.ts';
import { guardOverwrite } from '../overwrite-guard.ts';
import { GITLINK } from '../porcelain.ts';
import { readPrints } from '../print.ts';
import { conflictRow } from '../render.ts';
import type { Repository } from '../repository.ts';
import { scan } from '../scan.ts';
import { type Selection, select } from '../select.ts';
import { type GitStatus, readStatus } from '../status.ts';
import { savePrints } from '../undo/later-edits.ts';
import { WorkTree } from '../work-tree.ts';
import { mustRun } from '../write.ts';
import { type Conflict, listConflicts } from './list.ts';
import { saveChoice } from './resolving-state.ts';
import { readSides, type Sides } from './sides.ts';
import { readMergeView } from './view.ts';

const MARK_AGAIN = `${SET_ENTRIES} &&
  git --literal-pathspecs -c core.hooksPath=/dev/null checkout -q -m --pathspec-file-nul --pathspec-from-file="$work/paths"`;

/** `opened` is the file that went to the three-way view. */
export type Resolving = GitStatus & { summary?: string; opened?: string };

/** With no choice, it lets the user make one: in the editor's buffers, else by questions. */
export async function resolve(ctx: Context, selection: Selection, choice?: string): Promise<Resolving> {
  const repo = await openRepository(ctx);
  const { editor, interactive } = ctx.ui;
  if (selection.paths.length === 0) return interactive && !editor ? pickAll(repo) : readStatus(repo);
  if (choice !== undefined) return apply(repo, selection, choice);
  const { found, state, conflict } = await findConflicts(repo, selection);
  const sides = await readSides(repo, found, state);
  if (!editor || !conflict.text) return pickOne(repo, conflict, sides);
  await editor.call('git.merge.open', repo.root, await readMergeView(repo, conflict), sides);
  return { ...(await readStatus(repo)), opened: conflict.path };
}

async function findConflicts(repo: Repository, selection: Selection) {
  const [found, state] = await Promise.all([scan(repo), repo.state()]);
  const chosen = select(repo, await listConflicts(repo, found, state), selection, 'no conflict');
  const [conflict] = chosen;
  if (!conflict) throw new ShineError('no-change', `${selection.paths[0]} has no conflict.`);
  if (chosen.length > selection.paths.length)
    throw new ShineError('usage', `${selection.paths[0]} holds several conflicts. Name one file.`);
  return { found, state, conflict, chosen };
}

/** The conflict of a row, as the list shows it. */
export const findConflict = async (repo: Repository, path: string): Promise<Conflict> =>
  (await findConflicts(repo, { paths: [path], listed: true })).conflict;

/** Those of the conflicts that can take a choice. Fails if none can. */
function thoseThatTake(repo: Repository, conflicts: readonly Conflict[], choice: string): Conflict[] {
  const tree = new WorkTree(repo);
  const allowedFor = ({ path, choices }: Conflict) => [...choices, ...(tree.file(path) ? ['keep'] : []), 'reopen'];
  const unfit = conflicts.filter((conflict) => !allowedFor(conflict).includes(choice));
  const [first] = unfit;
  if (first && unfit.length === conflicts.length) {
    const message = `${label(first.path)} (${first.code}) cannot take "${choice}".${didYouMean(choice, allowedFor(first))}`;
    throw new ShineError('usage', `${message} Choose ${first.choices.join(' or ')}.`);
  }
  if (first)
    repo.ctx.ui.print(`Left as it was, since it cannot take "${choice}": ${someOf(pathsOf(unfit))}`, 'warning');
  return conflicts.filter((conflict) => allowedFor(conflict).includes(choice));
}

async function apply(opened: Repository, selection: Selection, choice: string): Promise<Resolving> {
  if (choice === 'keep') {
    const marked = (await findConflicts(opened, selection)).chosen.filter(({ text, resolved }) => text && !resolved);
    if (marked[0])
      await confirm(opened.ctx, `${someOf(pathsOf(marked))}: ${marked[0].note}. Keep it with its markers?`);
  }
  return changeRepository(opened, 'resolve', async (repo) => {
    const { found, chosen } = await findConflicts(repo, selection);
    const tree = new WorkTree(repo);
    const plans = thoseThatTake(repo, chosen, choice).map(({ path, stages, text }) => {
      const entry = choice === 'ours' ? stages[1] : choice === 'theirs' ? stages[2] : undefined;
      const writes = choice === 'reopen' ? text : entry !== undefined && entry.mode !== GITLINK;
      return { path, stages, entry, writes };
    });
    const paths = pathsOf(plans);
    const touched = plans.map(({ path, stages, entry, writes }) => ({
      path,
      entry: writes ? (entry ?? stages[1]) : undefined,
    }));
    const { folder } = await guardOverwrite(repo, found, {
      action: `resolve ${choice}`,
      files: touched,
      discards: 'listed',
    });
    const kept = choice === 'keep' ? paths.filter((path) => tree.file(path)?.isFile()) : [];
    saveChoice(repo, found, await storeFiles(repo, kept, true));
    if (choice === 'keep') {
      await mustRun(repo, 'resolve', {
        script: STAGE,
        files: workFiles(paths.map((path) => ({ path, present: true }))),
      });
    } else {
      if (choice === 'delete') tree.remove(paths);
      const slots = plans.map(({ path, stages, entry }) => (choice === 'reopen' ? { path, stages } : { path, entry }));
      const written = pathsOf(plans.filter(({ writes }) => writes));
      const files = {
        entries: entryRecords(slots, plans[0]?.stages.find(Boolean)?.oid ?? ''),
        paths: asRecords(written),
      };
      const script = written.length === 0 ? SET_ENTRIES : choice === 'reopen' ? MARK_AGAIN : CHECK_OUT;
      await mustRun(repo, 'resolve', { script, files });
    }
    await savePrints(repo, folder, await readPrints(repo, paths));
    const status = await readStatus(repo);
    const left = status.conflicts.filter(({ resolved }) => !resolved).length;
    const note = status.conflicts.find(({ path }) => path === paths[0])?.note;
    const next = left > 0 ? `${left} left to resolve` : `Next: ${repo.command('continue')}`;
    const isBehind = ({ path, entry }: (typeof plans)[number]): boolean =>
      entry?.mode === GITLINK && status.files.some((file) => file.path === path && file.unstaged);
    const move = plans.some(isBehind) ? ' To check out that commit: git submodule update.' : '';
    return { ...status, summary: `${someOf(paths)}: ${note}.${move} ${next}` };
  });
}

async function pickOne(repo: Repository, conflict: GitStatus['conflicts'][number], sides: Sides): Promise<Resolving> {
  const { path, choices, text } = conflict;
  const offered = choices.map((value) =>
    value === 'delete'
      ? { label: 'Delete', value }
      : { label: `Keep ${value}`, detail: `the whole file, from ${sides[value]}`, value },
  );
  const edit = text && path.isWellFormed() ? [{ label: 'Edit', detail: 'in your editor', value: 'edit' }] : [];
  const otherwise = `Say what to keep: ${repo.command(`resolve PATH ${choices.join('|')}`)}`;
  const choice = await choose<string>(repo.ctx, label(path), [...edit, ...offered], otherwise);
  if (choice !== 'edit') return apply(repo, { paths: [label(path)], listed: true }, choice);
  const { opened } = await editFile(repo.ctx, `${repo.root}/${path}`);
  if (!opened) throw new ShineError('no-editor', `No editor is known. Set EDITOR, or edit ${label(path)} yourself.`);
  return readStatus(repo);
}

/** The terminal's list: it comes back after each choice, until the user continues, aborts or leaves. */
async function pickAll(repo: Repository): Promise<Resolving> {
  const { abort, continueOperation } = await import('./operation.ts');
  const { resolveAutomatically } = await import('./auto.ts');
  const everything = { paths: [], listed: false };
  const askAndAbort = () => confirm(repo.ctx, 'Abort, and go back to where it began?').then(() => abort(repo.ctx));
  for (let status = await readStatus(repo); ; ) {
    const { conflicts, sides, state } = status;
    if (!sides) return status;
    const ready = conflicts.every(({ resolved }) => resolved);
    const options = [
      ...(ready ? [{ label: 'Continue', run: () => continueOperation(repo.ctx) }] : []),
      ...conflicts.map((conflict) => ({ label: conflictRow(conflict), run: () => pickOne(repo, conflict, sides) })),
      ...(ready ? [] : [{ label: 'Merge automatically', run: () => resolveAutomatically(repo.ctx, everything) }]),
      { label: 'Refresh', run: () => readStatus(repo) },
      { label: 'Abort', run: askAndAbort },
    ];
    const prompt = `${state === 'normal' ? 'Conflicts' : state}. Ours: ${sides.ours}. Theirs: ${sides.theirs}`;
    const labels = options.map((option) => option.label);
    const option = options[(await repo.ctx.ui.select(prompt, labels)) ?? -1];
    if (!option) return readStatus(repo);
    try {
      status = await option.run();
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
    }
  }
}
