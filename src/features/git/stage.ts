import { ShineError } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import { changeRepository } from './change.ts';
import { compare, onlyRow } from './diff.ts';
import { openRepository } from './find-repository.ts';
import { emptyTree, entryRecords, REFRESH, SET_ENTRIES, STAGE, workFiles } from './index-entries.ts';
import { label, pathsOf } from './names.ts';
import { readObjects, storeBytes } from './objects.ts';
import { guardOverwrite } from './overwrite-guard.ts';
import type { Change, Entry } from './porcelain.ts';
import type { Repository } from './repository.ts';
import { scan } from './scan.ts';
import { dropLeftAlone, type Selection, select } from './select.ts';
import { toChangedFile } from './status.ts';
import { mustRun } from './write.ts';

/** Moves whole files, or one hunk of a file, into or out of the index. No path means every file. */
export async function stageOrUnstage(
  ctx: Context,
  action: 'stage' | 'unstage',
  selection: Selection,
  hunk?: string,
): Promise<{ files: string[] }> {
  const named = selection.listed || selection.paths.length > 0;
  const span = action === 'stage' ? 'unstaged' : 'staged';
  return changeRepository(await openRepository(ctx), action, async (repo) => {
    const found = await scan(repo);
    const movable = [...found.changes.values()].filter((row) => toChangedFile(row)[span]);
    const wanted = named ? select(repo, movable, selection, `no ${span} changes`) : movable;
    const rows = dropLeftAlone(repo, wanted, named);
    const part =
      hunk === undefined ? undefined : { entry: await withHunkMoved(repo, onlyRow(rows, selection), span, hunk) };
    const files = pathsOf(rows);
    await guardOverwrite(repo, found, { action, entries: files });
    if (action === 'stage' && !part) {
      await mustRun(repo, action, { script: STAGE, files: workFiles(rows) });
    } else {
      const slots = rows.map(({ path, head }) => ({ path, entry: head, ...part }));
      const entries = entryRecords(slots, found.head ?? (await emptyTree(repo)));
      await mustRun(repo, action, { script: `${SET_ENTRIES} && ${REFRESH}`, files: { entries } });
    }
    return { files };
  });
}

/** The index's entry once a hunk, given by its number or its id, has moved. */
async function withHunkMoved(
  repo: Repository,
  row: Change,
  span: 'staged' | 'unstaged',
  wanted: string,
): Promise<Entry | undefined> {
  const { before, after, hunks } = await compare(repo, row, span);
  const hunk = hunks.find(({ id }, at) => wanted === id || wanted === String(at + 1));
  if (!hunk) throw new ShineError('no-hunk', `${label(row.path)} has no such hunk now. Look at its diff again.`);
  const [index, source] = span === 'unstaged' ? [before, after] : [after, before];
  if (!index || !source || index.mode.slice(0, 2) !== source.mode.slice(0, 2)) return source;
  const ranges = [...(hunk.lines[0] ?? '').matchAll(/ [-+](\d+)(?:,(\d+))?/g)]
    .slice(0, 2)
    .map(([, first, count = '1']) => {
      // An empty range is named by the line before it.
      const start = Number(first) - (count === '0' ? 0 : 1);
      return [start, start + Number(count)] as const;
    });
  const [[start, end] = [0, 0], taken = [0, 0]] = span === 'unstaged' ? ranges : ranges.reverse();
  const [kept = [], given = []] = (await readObjects(repo, [index.oid, source.oid])).map((bytes) =>
    bytes.toString('latin1').split(/(?<=\n)/),
  );
  const text = [kept.slice(0, start), given.slice(...taken), kept.slice(end)].flat().join('');
  return { mode: index.mode, oid: await storeBytes(repo, Buffer.from(text, 'latin1')) };
}
