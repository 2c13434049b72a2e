// When a renamed file also clashes with another, git merges its content first, and stores the markers in the stages.
import { readObjects } from '../objects.ts';
import type { Stages } from '../porcelain.ts';
import type { Repository, State } from '../repository.ts';
import { readTree } from '../touched-paths.ts';
import { findMarkersIn, MAX_TEXT_BYTES } from './markers.ts';

const THEIR_COMMIT: Readonly<Record<string, string>> = {
  merging: 'MERGE_HEAD',
  rebasing: 'REBASE_HEAD',
  'cherry-picking': 'CHERRY_PICK_HEAD',
  reverting: 'REVERT_HEAD^',
};

/** Puts each side's own file in place of a stage that holds markers. Gives the objects that hold them. */
export async function unmarkSides(
  repo: Repository,
  state: State,
  conflicts: Map<string, Stages>,
  markerSize: (path: string) => number,
): Promise<Set<string>> {
  const marked = new Set<string>();
  for (const [stage, commit] of [[1, 'HEAD'] as const, [2, THEIR_COMMIT[state]] as const]) {
    const added = [...conflicts].flatMap(([path, stages]) => {
      const side = stages[stage];
      return !stages[0] && side?.mode.startsWith('100') ? { path, stages, oid: side.oid } : [];
    });
    const oids = added.map(({ oid }) => oid);
    const texts = await readObjects(repo, oids, MAX_TEXT_BYTES);
    const withMarkers = added.filter(
      ({ path }, at) => findMarkersIn(texts[at] ?? Buffer.of(), markerSize(path) + 1).blocks.length > 0,
    );
    const own = withMarkers.length > 0 && commit ? await readTree(repo, commit) : undefined;
    for (const { path, stages, oid } of withMarkers) {
      if (own?.get(path)?.oid !== oid) marked.add(oid);
      stages[stage] = own?.get(path) ?? stages[stage];
    }
  }
  return marked;
}
