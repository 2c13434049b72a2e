import { isUtf8 } from 'node:buffer';
import { Cancelled, ShineError } from '../../../base/errors.ts';
import { didYouMean } from '../../../base/text/did-you-mean.ts';
import type { Context } from '../../../core/app/context.ts';
import { editFile } from '../../../core/editor/show-file.ts';
import { choose, confirm } from '../../../core/editor/ui.ts';
import { changeRepository } from '../change.ts';
import { openRepository } from '../find-repository.ts';
import { CHECK_OUT, entryRecords, SET_ENTRIES, STAGE, workFiles } from '../index-entries.ts';
import type { MergeVersions } from '../lua-api.ts';
import { asRecords, label } from '../names.ts';
import { readObjects, storeFiles } from '../objects.ts';
import { guardOverwrite } from '../overwrite-guard.ts';
import { type Entry, GITLINK } from '../porcelain.ts';
import { conflictRow } from '../render.ts';
import type { Repository } from '../repository.ts';
import { scan } from '../scan.ts';
import { type Selection, select } from '../select.ts';
import { type GitStatus, readStatus } from '../status.ts';
import { WorkTree } from '../work-tree.ts';
import { mustRun } from '../write.ts';
import { type Conflict, listConflicts } from './list.ts';
import { MAX_TEXT_BYTES } from './markers.ts';
import { saveChoice } from './resolving-state.ts';
import { readSides, type Sides } from './sides.ts';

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
  const { found, state, conflict } = await findConflict(repo, selection);
  const sides = await readSides(repo, found, state);
  if (!editor || !conflict.text) return pickOne(repo, conflict, sides);
  await editor.call('git.merge.open', repo.root, await readVersions(repo, conflict), sides);
  return { ...(await readStatus(repo)), opened: conflict.path };
}

async function findConflict(repo: Repository, selection: Selection) {
  const [found, state] = await Promise.all([scan(repo), repo.state()]);
  const conflicts = await listConflicts(repo, found, state);
  const [conflict, other] = select(repo, conflicts, selection, 'no conflict');
  if (!conflict) throw new ShineError('no-change', `${selection.paths[0]} has no conflict.`);
  if (other) throw new ShineError('usage', `${selection.paths[0]} holds several conflicts. Name one file.`);
  return { found, state, conflict };
}

async function apply(opened: Repository, selection: Selection, choice: string): Promise<Resolving> {
  if (choice === 'keep') {
    const { path, resolved, text, note } = (await findConflict(opened, selection)).conflict;
    if (text && !resolved) await confirm(opened.ctx, `${label(path)}: ${note}. Keep it with its markers?`);
  }
  return changeRepository(opened, 'resolve', async (repo) => {
    const { found, conflict } = await findConflict(repo, selection);
    const { path, code, choices, stages, text } = conflict;
    const tree = new WorkTree(repo);
    const allowed = [...choices, ...(tree.file(path) ? ['keep'] : []), 'reopen'];
    if (!allowed.includes(choice)) {
      const message = `${label(path)} (${code}) cannot take "${choice}".${didYouMean(choice, allowed)}`;
      throw new ShineError('usage', `${message} Choose ${choices.join(' or ')}.`);
    }
    const [base, ours, theirs] = stages;
    const entry = choice === 'ours' ? ours : choice === 'theirs' ? theirs : undefined;
    const writes = choice === 'reopen' ? text : entry !== undefined && entry.mode !== GITLINK;
    const touch = { path, entry: writes ? (entry ?? ours) : undefined };
    await guardOverwrite(repo, found, { action: `resolve ${choice}`, files: [touch], discards: 'listed' });
    saveChoice(repo, found, choice === 'keep' && tree.file(path)?.isFile() ? await storeFiles(repo, [path], true) : []);
    if (choice === 'keep') {
      await mustRun(repo, 'resolve', { script: STAGE, files: workFiles([{ path, present: true }]) });
    } else {
      if (choice === 'delete') tree.remove([path]);
      const slot = choice === 'reopen' ? { path, stages } : { path, entry };
      const files = { entries: entryRecords([slot], (base ?? ours ?? theirs)?.oid ?? ''), paths: asRecords([path]) };
      const script = !writes ? SET_ENTRIES : choice === 'reopen' ? MARK_AGAIN : CHECK_OUT;
      await mustRun(repo, 'resolve', { script, files });
    }
    const status = await readStatus(repo);
    const left = status.conflicts.filter(({ resolved }) => !resolved).length;
    const note = status.conflicts.find((other) => other.path === path)?.note;
    const next = left > 0 ? `${left} left to resolve` : `Next: ${repo.command('continue')}`;
    const isBehind = entry?.mode === GITLINK && status.files.some((file) => file.path === path && file.unstaged);
    const move = isBehind ? ' To check out that commit: git submodule update.' : '';
    return { ...status, summary: `${label(path)}: ${note}.${move} ${next}` };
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
  const askAndAbort = () => confirm(repo.ctx, 'Abort, and go back to where it began?').then(() => abort(repo.ctx));
  for (let status = await readStatus(repo); ; ) {
    const { conflicts, sides, state } = status;
    if (!sides) return status;
    const ready = conflicts.every(({ resolved }) => resolved);
    const options = [
      ...(ready ? [{ label: 'Continue', run: () => continueOperation(repo.ctx) }] : []),
      ...conflicts.map((conflict) => ({ label: conflictRow(conflict), run: () => pickOne(repo, conflict, sides) })),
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

async function readVersions(repo: Repository, { path, stages, markerSize }: Conflict): Promise<MergeVersions> {
  const read = async (side?: Entry): Promise<string> => {
    const oids = side && side.mode !== GITLINK ? [side.oid] : [];
    const [bytes = Buffer.of()] = await readObjects(repo, oids, MAX_TEXT_BYTES);
    // Neovim falls back on Latin-1 too.
    return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1').replace(/^\ufeff/, '');
  };
  const [base = '', ours = '', theirs = ''] = await Promise.all(stages.map(read));
  return { path: label(path), markerSize, base, ours, theirs };
}
