// The commits behind each side of a conflict.
import type { Range } from '../merge/diff.ts';
import { gitLines } from '../merge/merge-text.ts';
import type { Side } from '../merge/versions.ts';
import { oneLine } from '../render.ts';
import type { Repository } from '../repository.ts';
import { readTree } from '../touched-paths.ts';
import type { Conflict } from './list.ts';
import { readVersions } from './texts.ts';

const MAX_COMMITS = 20;
const LOG = ['log', '-s', '--no-show-signature', '--date=short', '--format=%h %ad %an: %s'];

/** A line for each commit of a side that changed these lines of it, since the sides parted. */
export async function readCommitsBehind(
  repo: Repository,
  conflict: Conflict,
  ranges: Record<Side, Range>,
): Promise<Record<Side, string[]>> {
  const [[head, merged, ...others], [versions]] = await Promise.all([
    repo.resolve('HEAD', 'MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'REBASE_HEAD'),
    readVersions(repo, [conflict]),
  ]);
  const log = async (...args: string[]): Promise<string[]> =>
    ((await repo.query(...LOG, ...args))?.match(/^[\da-f]+ .*/gm) ?? []).map(oneLine);
  const behind = async (side: Side, tip?: string | null, other?: string | null): Promise<string[]> => {
    const oid = conflict.stages[side === 'ours' ? 1 : 2]?.oid;
    const files = tip ? [...(await readTree(repo, tip))].filter(([, entry]) => entry?.oid === oid) : [];
    // The other side may have renamed it.
    const [path] = files.find(([name]) => name === conflict.path) ?? files[0] ?? [];
    const [[from, to], { length }] = [ranges[side], gitLines(versions?.[side].toString('latin1') ?? '')];
    if (!tip || !path || length === 0) return [];
    // Lines that were deleted show only between their neighbours.
    const lines = from < to ? [from + 1, to] : [Math.max(from, 1), Math.min(to + 1, length)];
    return log(`-n${MAX_COMMITS}`, `-L${lines.join()}:${path}`, tip, ...(other ? [`^${other}`] : []));
  };
  const picked = others.find(Boolean);
  const [ours, theirs] = await Promise.all([
    behind('ours', head, merged ?? picked),
    picked && !merged ? log('-1', picked, '--') : behind('theirs', merged, head),
  ]);
  return { ours, theirs };
}
