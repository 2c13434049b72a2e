// The model of a conflicted file: where base, ours and theirs differ, and what the result has in each such place.
// The markers only tell which places are still open.
import { markerOf } from '../conflicts/markers.ts';
import { isSame, match, matchNumbers, numbered, type Range, within } from './diff.ts';
import { findOpenConflicts, type OpenConflict, rangesWith } from './open-conflicts.ts';
import { hasLetter } from './source.ts';
import { type Lines, mapSides, mapVersions, SIDES, type Side, VERSIONS, type Versions } from './versions.ts';

/** A stretch between two lines that all four texts share. */
export interface Region extends Versions<Range> {
  result: Range;
  open: OpenConflict[];
}

/** A region, or the part of one that is a single conflict. */
export interface Hunk extends Versions<Range> {
  result: Range;
  /** The sides collide here, whether or not that is settled. */
  conflict: boolean;
  /** It has its markers. */
  open?: boolean;
}

export class MergeModel {
  readonly regions: Region[] = [];
  /** For each line of the result, its line in a side, or -1. */
  readonly inSide: Record<Side, Int32Array>;
  /** For each line of a side, its line in the base, or -1. */
  private readonly inBase: Record<Side, Int32Array>;
  /** The same whatever the indentation, for a side that has changed that. */
  private readonly loosely: Partial<Record<Side, Int32Array>> = {};
  /** The lines that each side has added, changed or moved. */
  readonly added: Record<Side, Lines>;
  /** The lines of the base that it has deleted, changed or moved. */
  readonly removed: Record<Side, Lines>;
  /** Those that it has moved, up or down or sideways, without their indentation. */
  readonly moved: Record<Side, ReadonlySet<string>>;

  constructor(
    readonly versions: Versions<Lines>,
    readonly result: Lines,
    markerSize: number,
  ) {
    const [base = [], ours = [], theirs = [], own = []] = numbered(...VERSIONS.map((name) => versions[name]), result);
    // A line of one of the versions may look just like a marker.
    const marks = new Set(own.filter((_, row) => markerOf(result[row] ?? '', markerSize)));
    const isAmbiguous = [...marks].some((mark) => [base, ours, theirs].some((lines) => lines.includes(mark)));
    const open = findOpenConflicts(isAmbiguous ? versions : undefined, result, markerSize);
    const place = (side: Side, lines: readonly number[]): Int32Array => {
      const ranges = rangesWith(side, [0, result.length], open);
      const partners = matchNumbers(within(own, ranges), lines);
      const found = new Int32Array(result.length).fill(-1);
      let at = 0;
      for (const [from, to] of ranges) found.set(partners.subarray(at, (at += to - from)), from);
      return found;
    };
    this.inSide = { ours: place('ours', ours), theirs: place('theirs', theirs) };
    this.inBase = { ours: matchNumbers(ours, base), theirs: matchNumbers(theirs, base) };
    this.added = mapSides((side) => versions[side].filter((_, at) => this.inBase[side][at] === -1));
    this.removed = mapSides((side) => {
      const kept = new Uint8Array(base.length + 1);
      for (const at of this.inBase[side]) kept[at + 1] = 1;
      return versions.base.filter((_, at) => !kept[at + 1]);
    });
    this.moved = mapSides((side) => {
      const gone = new Set(trimmed(this.removed[side]));
      return new Set(trimmed(this.added[side]).filter((line) => gone.has(line) && hasLetter(line)));
    });
    for (const side of SIDES) {
      if (this.moved[side].size > 0) this.loosely[side] = match(trimmed(versions[side]), trimmed(versions.base));
    }
    this.findRegions(open);
  }

  private findRegions(open: readonly OpenConflict[]): void {
    const { versions, result, inSide, inBase, loosely } = this;
    const from = { base: 0, ours: 0, theirs: 0, result: 0 };
    for (let row = 0, next = 0; row <= result.length; row++) {
      const isEnd = row === result.length;
      const ours = isEnd ? versions.ours.length : (inSide.ours[row] ?? -1);
      const theirs = isEnd ? versions.theirs.length : (inSide.theirs[row] ?? -1);
      if (ours < 0 || theirs < 0) continue;
      const base = isEnd ? versions.base.length : (inBase.ours[ours] ?? -1);
      if (!isEnd && (base < 0 || base !== inBase.theirs[theirs])) continue;
      // In a re-indented block, a `}` is equal to one that closes something else.
      if (!isEnd && ((loosely.ours?.[ours] ?? base) !== base || (loosely.theirs?.[theirs] ?? base) !== base)) continue;
      if (row > from.result || base > from.base || ours > from.ours || theirs > from.theirs) {
        const first = next;
        while ((open[next]?.whole[0] ?? row) < row) next++;
        this.regions.push({
          base: [from.base, base],
          ours: [from.ours, ours],
          theirs: [from.theirs, theirs],
          result: [from.result, row],
          open: open.slice(first, next),
        });
      }
      from.base = base + 1;
      from.ours = ours + 1;
      from.theirs = theirs + 1;
      from.result = row + 1;
    }
  }

  /** Whether a side has a line of the base with other indentation. */
  isReindented(region: Region): boolean {
    return SIDES.some((side) => {
      const exactly = this.inBase[side].subarray(...region[side]);
      return this.loosely[side]?.subarray(...region[side]).some((line, at) => line >= 0 && exactly[at] !== line);
    });
  }

  /** The regions, with each conflict set apart from the lines around it. */
  hunks(): Hunk[] {
    return this.regions
      .flatMap((region) => (region.open.length > 0 ? this.splitOpen(region) : this.splitSettled(region)))
      .filter((hunk) => [...VERSIONS, 'result' as const].some((name) => hunk[name][0] < hunk[name][1]));
  }

  private splitOpen(region: Region): Hunk[] {
    const hunks: Hunk[] = [];
    let from = { ...mapVersions(region, ([start]) => start), result: region.result[0] };
    const add = (to: typeof from, conflict: boolean): void => {
      hunks.push({
        ...mapVersions(to, (end, name): Range => [from[name], end]),
        result: [from.result, to.result],
        conflict,
        open: conflict,
      });
      from = to;
    };
    /** The first line of the base after all that these lines of the sides have kept of it. */
    const baseAfter = (to: Record<Side, number>): number =>
      SIDES.reduce((most, side) => this.inBase[side].subarray(from[side], to[side]).reduce(after, most), from.base);
    for (const [index, { whole }] of region.open.entries()) {
      const sideAfter = (side: Side): number =>
        this.inSide[side].subarray(from.result, whole[0]).reduce(after, from[side]);
      const sideBefore = (side: Side): number =>
        this.inSide[side].subarray(whole[1], region.result[1]).find((line) => line >= 0) ?? region[side][1];
      const start = { ours: sideAfter('ours'), theirs: sideAfter('theirs') };
      const end = { ours: sideBefore('ours'), theirs: sideBefore('theirs') };
      const shared = (side: Side): boolean => this.inSide[side][whole[0] - 1] !== -1;
      add({ ...start, base: SIDES.every(shared) ? from.base : baseAfter(start), result: whole[0] }, false);
      const isLast = index === region.open.length - 1;
      // Where git has split one change in several conflicts, what neither side kept of the base goes to the last.
      add({ ...end, base: isLast ? region.base[1] : baseAfter(end), result: whole[1] }, true);
    }
    add({ ...mapVersions(region, ([, end]) => end), result: region.result[1] }, false);
    return hunks;
  }

  /** As git does, this leaves out of a conflict the first and last lines that the sides share. */
  private splitSettled({ open, ...region }: Region): Hunk[] {
    const { base, ours, theirs } = mapVersions(this.versions, (lines, name) => lines.slice(...region[name]));
    if (isSame(base, ours) || isSame(base, theirs) || isSame(ours, theirs)) return [{ ...region, conflict: false }];
    const result = this.result.slice(...region.result);
    const shortest = Math.min(ours.length, theirs.length, result.length);
    const isShared = (at: number): boolean => ours.at(at) === theirs.at(at) && ours.at(at) === result.at(at);
    let head = 0;
    let tail = 0;
    while (head < shortest && isShared(head)) head++;
    while (head + tail < shortest && isShared(-tail - 1)) tail++;
    const part = (cut: (range: Range, head: number, tail: number) => Range, conflict: boolean): Hunk => ({
      ...mapVersions(region, (range, name) => (name === 'base' ? cut(range, 0, 0) : cut(range, head, tail))),
      result: cut(region.result, head, tail),
      conflict,
    });
    return [
      part(([from], first) => [from, from + first], false),
      part(([from, to], first, last) => [from + first, to - last], true),
      part(([, to], _, last) => [to - last, to], false),
    ];
  }
}

export const trimmed = (lines: Lines): string[] => lines.map((line) => line.trim());

const after = (most: number, line: number): number => Math.max(most, line + 1);
