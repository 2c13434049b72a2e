import { isUtf8 } from 'node:buffer';
import { Cancelled, ShineError } from '../../../base/errors.ts';
import { didYouMean } from '../../../base/text/did-you-mean.ts';
import type { Context } from '../../../core/app/context.ts';
import { editFile } from '../../../core/editor/show-file.ts';
import { choose, confirm } from '../../../core/editor/ui.ts';
import { change, refuseUnsaved } from '../change.ts';
import { entryRecords, SET_ENTRIES, STAGE, workFiles } from '../index-entries.ts';
import { asRecords, label } from '../names.ts';
import { readObjects, storeFiles } from '../objects.ts';
import { GITLINK, type Porcelain } from '../porcelain.ts';
import { conflictRow } from '../render.ts';
import { openRepository, type Repository } from '../repository.ts';
import { CHECK_OUT } from '../restore.ts';
import { scan } from '../scan.ts';
import { type Selection, select } from '../select.ts';
import { type GitStatus, statusOf } from '../status.ts';
import { takeSnapshot } from '../undo/snapshot.ts';
import { WorkTree } from '../work-tree.ts';
import { mustRun } from '../write.ts';
import { type Conflict, listConflicts } from './list.ts';
import { MAX_TEXT_BYTES } from './markers.ts';
import { isResolving, noteChoice } from './resolving-state.ts';
import { type Sides, sidesOf } from './sides.ts';

const MARK_AGAIN = `${SET_ENTRIES} &&
  git --literal-pathspecs -c core.hooksPath=/dev/null checkout -q -m --pathspec-file-nul --pathspec-from-file="$work/paths"`;

/** What the editor needs to show a conflict side by side. */
export interface Merge {
  path: string;
  markerSize: number;
  base: string;
  ours: string;
  theirs: string;
}

export type Resolving = GitStatus & { summary?: string; merge?: Merge };

/** With no choice, the editor shows the list or the file, and a terminal asks. */
export async function resolve(ctx: Context, selection: Selection, choice?: string): Promise<Resolving> {
  const repo = await openRepository(ctx);
  if (selection.paths.length === 0) return ctx.ui.editor || !ctx.ui.interactive ? statusOf(repo) : pickAll(repo);
  if (choice !== undefined) return apply(repo, selection, choice);
  const found = await scan(repo);
  const conflict = await conflictAt(repo, found, selection);
  if (ctx.ui.editor && conflict.text) return { ...(await statusOf(repo)), merge: await mergeOf(repo, conflict) };
  return pickOne(repo, conflict, await sidesOf(repo, found));
}

async function conflictAt(repo: Repository, found: Porcelain, selection: Selection): Promise<Conflict> {
  const conflicts = isResolving(repo, found) ? await listConflicts(repo, found) : [];
  const [conflict, other] = select(repo, conflicts, selection, 'no conflict');
  if (!conflict) throw new ShineError('no-change', `${selection.paths[0]} has no conflict.`);
  if (other) throw new ShineError('usage', `${selection.paths[0]} holds several conflicts. Name one file.`);
  return conflict;
}

async function apply(opened: Repository, selection: Selection, choice: string): Promise<Resolving> {
  if (choice === 'keep') {
    const { path, resolved, text, note } = await conflictAt(opened, await scan(opened), selection);
    if (text && !resolved) await confirm(opened.ctx, `${label(path)}: ${note}. Keep it with its markers?`);
  }
  return change(opened, 'resolve', async (repo) => {
    const found = await scan(repo);
    const conflict = await conflictAt(repo, found, selection);
    const { path, code, choices, stages, text } = conflict;
    const tree = new WorkTree(repo);
    const allowed = [...choices, ...(tree.file(path) ? ['keep'] : []), 'reopen'];
    if (!allowed.includes(choice)) {
      const message = `${label(path)} (${code}) cannot take "${choice}".${didYouMean(choice, allowed)}`;
      throw new ShineError('usage', `${message} Choose ${choices.join(' or ')}.`);
    }
    await refuseUnsaved(repo, [path]);
    const [base, ours, theirs] = stages;
    const entry = choice === 'ours' ? ours : choice === 'theirs' ? theirs : undefined;
    const writes = choice === 'reopen' ? text : entry !== undefined && entry.mode !== GITLINK;
    if (writes) tree.refuseLoss([path], new Set());
    await takeSnapshot(repo, found, { action: `resolve ${choice}`, paths: [path] });
    noteChoice(repo, found, choice === 'keep' && tree.file(path)?.isFile() ? await storeFiles(repo, [path], true) : []);
    if (choice === 'keep') {
      await mustRun(repo, 'resolve', { script: STAGE, files: workFiles([{ path, present: true }]) });
    } else {
      if (choice === 'delete') tree.remove([path]);
      const slot = choice === 'reopen' ? { path, stages } : { path, entry };
      const files = { entries: entryRecords([slot], (base ?? ours ?? theirs)?.oid ?? ''), paths: asRecords([path]) };
      const script = !writes ? SET_ENTRIES : choice === 'reopen' ? MARK_AGAIN : CHECK_OUT;
      await mustRun(repo, 'resolve', { script, files });
    }
    const status = await statusOf(repo);
    const left = status.conflicts.filter(({ resolved }) => !resolved).length;
    const note = status.conflicts.find((other) => other.path === path)?.note;
    const next = left > 0 ? `${left} left to resolve` : `Next: ${repo.command('continue')}`;
    return { ...status, summary: `${label(path)}: ${note}. ${next}` };
  });
}

async function pickOne(
  repo: Repository,
  conflict: Pick<Conflict, 'path' | 'choices' | 'text'>,
  sides: Sides,
): Promise<Resolving> {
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
  return statusOf(repo);
}

/** The terminal's list: it comes back after each choice, until the user continues, aborts or leaves. */
async function pickAll(repo: Repository): Promise<Resolving> {
  const { abort, proceed } = await import('./operation.ts');
  for (let status = await statusOf(repo); ; ) {
    const { conflicts, sides, state } = status;
    if (!sides) return status;
    const ready = conflicts.every(({ resolved }) => resolved);
    const options = [
      ...(ready ? [{ label: 'Continue', run: () => proceed(repo.ctx) }] : []),
      ...conflicts.map((conflict) => ({ label: conflictRow(conflict), run: () => pickOne(repo, conflict, sides) })),
      { label: 'Refresh', run: () => statusOf(repo) },
      {
        label: 'Abort',
        run: () => confirm(repo.ctx, 'Abort, and go back to where it began?').then(() => abort(repo.ctx)),
      },
    ];
    const prompt = `${state === 'normal' ? 'Conflicts' : state}. Ours: ${sides.ours}. Theirs: ${sides.theirs}`;
    const option =
      options[
        (await repo.ctx.ui.select(
          prompt,
          options.map((each) => each.label),
        )) ?? -1
      ];
    if (!option) return statusOf(repo);
    try {
      status = await option.run();
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
    }
  }
}

async function mergeOf(repo: Repository, { path, stages, markerSize }: Conflict): Promise<Merge> {
  const [base, ours, theirs] = await Promise.all(
    stages.map(async (side) => {
      const [bytes = Buffer.of()] = await readObjects(
        repo,
        side && side.mode !== GITLINK ? [side.oid] : [],
        MAX_TEXT_BYTES,
      );
      // Neovim falls back on Latin-1 too.
      return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1').replace(/^\ufeff/, '');
    }),
  );
  return { path: label(path), markerSize, base: base ?? '', ours: ours ?? '', theirs: theirs ?? '' };
}
