// What the resolver has to merge: the result in parts, three times over. They differ only around the open conflicts.
import { isSame, within } from './diff.ts';
import type { MergeModel, Region } from './model.ts';
import { rangesWith } from './open-conflicts.ts';
import { counter, hasLetter } from './source.ts';
import { type Lines, mapSides, mapVersions, otherThan, SIDES, type Side, type Versions } from './versions.ts';

/** A part that the versions share is the same array in each. Nothing, if a conflict's lines cannot be told. */
export function findOpenParts(model: MergeModel): Versions<Lines>[] | undefined {
  const parts: Versions<Lines>[] = [];
  const addShared = (lines: Lines) => parts.push({ base: lines, ours: lines, theirs: lines });
  let from = 0;
  for (const region of model.regions.filter(({ open }) => open.length > 0)) {
    const own = mapVersions(model.versions, (lines, name) => lines.slice(...region[name]));
    const halves = mapSides((side) => within(model.result, rangesWith(side, region.result, region.open)));
    // Git may have merged or dropped re-indented lines outside the markers, and put the other side's copy inside.
    const isAskew = SIDES.some((side) => !isSame(own[side], halves[side])) && model.isReindented(region);
    if (isAskew && !isAsGitLeftIt(model, region)) return undefined;
    addShared(model.result.slice(from, region.result[0]));
    parts.push(isAskew ? own : { base: own.base, ...halves });
    from = region.result[1];
  }
  addShared(model.result.slice(from));
  return parts;
}

/** Whether each side differs from the result with its halves only by changes of the other side. */
function isAsGitLeftIt({ versions, result, inSide }: MergeModel, region: Region): boolean {
  const count = mapVersions(versions, (lines, name) => counter(lines.slice(...region[name])));
  const unexplained = (side: Side): string[] => {
    const gain = (line: string): number => count[otherThan(side)](line) - count.base(line);
    const ranges = rangesWith(side, region.result, region.open);
    const places = ranges.flatMap((range) => [...inSide[side].subarray(...range)]);
    const kept = new Set(places);
    const extra = within(result, ranges).filter((line, at) => places[at] === -1 && gain(line) <= 0);
    const [from, to] = region[side];
    const missing = versions[side].slice(from, to).filter((line, at) => !kept.has(from + at) && gain(line) >= 0);
    return [...extra, ...missing];
  };
  const areHalvesWhole = region.open.every((one) =>
    SIDES.every((side) => !inSide[side].subarray(...one[side]).includes(-1)),
  );
  const all = SIDES.map(unexplained);
  // The side that re-indents both adds and removes lines such as `}`. An edit outside the markers shows in either.
  return areHalvesWhole && all.some(({ length }) => length === 0) && !all.flat().some(hasLetter);
}
