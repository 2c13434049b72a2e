import { ShineError } from '../../base/errors.ts';
import { plural } from '../../base/text/format-text.ts';
import type { Context } from '../../core/app/context.ts';
import { choose, confirm } from '../../core/editor/ui.ts';
import { change, refuseUnsaved } from './change.ts';
import { failure } from './git.ts';
import { emptyTree, entryRecords, SET_ENTRIES } from './index-entries.ts';
import { asRecords, label, someOf } from './names.ts';
import { type Change, GITLINK } from './porcelain.ts';
import { STATUS_WORDS } from './render.ts';
import { openRepository, type Repository } from './repository.ts';
import { scanSettled } from './scan.ts';
import { obstacleOf, type Selection, select, withoutObstacles } from './select.ts';
import { fileOf } from './status.ts';
import { takeSnapshot } from './undo/snapshot.ts';
import { WorkTree } from './work-tree.ts';
import { runSteps } from './write.ts';

/** A step that sets the file `entries` in the index, and writes the paths of the file `paths` from there. */
export const CHECK_OUT = `${SET_ENTRIES} && git checkout-index -f -u -z --stdin <"$work/paths"`;

/** Puts files back as HEAD has them, in the index and in the working tree. */
export async function restore(ctx: Context, selection: Selection, all: boolean): Promise<{ restored: string[] }> {
  const named = selection.listed || selection.paths.length > 0;
  if (all && named) throw new ShineError('usage', 'Give either --all or paths, not both.');
  const opened = await openRepository(ctx);
  const changes = [...(await scanSettled(opened, 'restore')).changes.values()];
  const wanted = all ? changes : named ? select(opened, changes, selection) : await pick(opened, changes);
  const before = new WorkTree(opened);
  const inner = (row: Change): string | undefined =>
    obstacleOf(row) ?? (before.isRepository(row.path) ? 'a submodule' : undefined);
  const chosen = withoutObstacles(opened, wanted, named, inner);
  const paths = chosen.map(({ path }) => path);
  if (paths.length === 0) return { restored: [] };
  await refuseUnsaved(opened, paths);
  const what = paths.length > 1 ? `${plural(paths.length, 'file')} (${someOf(paths)})` : someOf(paths);
  const added = chosen.filter(({ head, present }) => present && !head).length;
  await confirm(ctx, `Restore ${what}${added > 0 ? `, which deletes ${plural(added, 'new file')}` : ''}?`);

  return change(opened, 'restore', async (repo) => {
    // The question may have been open for long.
    const found = await scanSettled(repo, 'restore');
    const rows = paths.flatMap((path) => found.changes.get(path) ?? []);
    const restored = rows.map(({ path }) => path);
    if (rows.length === 0) return { restored };
    const written = rows.flatMap(({ path, head }) => (head ? path : []));
    const tree = new WorkTree(repo);
    tree.refuseLoss(written, new Set(restored));
    await refuseUnsaved(repo, restored);
    await takeSnapshot(repo, found, { action: 'restore', paths: restored });
    tree.remove(rows.flatMap(({ path, head }) => (!head || head.mode === GITLINK ? path : [])));
    const slots = rows.map(({ path, head }) => ({ path, entry: head }));
    const files = { entries: entryRecords(slots, found.head ?? (await emptyTree(repo))), paths: asRecords(written) };
    const { ok, output } = await runSteps(repo, { script: CHECK_OUT, files });
    if (!ok) throw failure('restore', output, `To get the files back as they were: ${repo.command('undo')}`);
    return { restored };
  });
}

async function pick(repo: Repository, changes: Change[]): Promise<Change[]> {
  if (changes.length === 0) return [];
  const rows = changes.map((row) => ({
    label: STATUS_WORDS[fileOf(row).status],
    detail: label(row.path),
    value: [row],
  }));
  const all = { label: 'All', detail: plural(changes.length, 'file'), value: changes };
  const otherwise = `Say what to restore: ${repo.command('restore -- PATH…')}, or --all`;
  return choose(repo.ctx, 'Restore', [...rows, all], otherwise);
}
