// The model of a conflicted file: where base, ours and theirs differ, and what the result has in each such place.
// The markers only tell which places are still open.
import { type Block, findMarkers, markerOf } from '../conflicts/markers.ts';
import { flatMap, isSame, matchNumbers, numbered, type Range } from './diff.ts';

export interface Versions<T> {
  base: T;
  ours: T;
  theirs: T;
}

export type Side = 'ours' | 'theirs';
export const SIDES = ['ours', 'theirs'] as const;
export const otherThan = (side: Side): Side => (side === 'ours' ? 'theirs' : 'ours');
export const VERSIONS = ['base', ...SIDES] as const;
/** For `mapVersions`, where there is nothing to map yet. */
export const EACH = { base: 'base', ours: 'ours', theirs: 'theirs' } as const;

export const mapVersions = <T, U>(all: Versions<T>, work: (one: T, name: keyof Versions<T>) => U): Versions<U> => ({
  base: work(all.base, 'base'),
  ours: work(all.ours, 'ours'),
  theirs: work(all.theirs, 'theirs'),
});

/** A conflict that has its markers. All ranges are of the result's lines, from 0. */
export interface OpenConflict extends Record<Side, Range> {
  whole: Range;
}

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

type Lines = readonly string[];

export class MergeModel {
  readonly regions: Region[] = [];
  /** For each line of the result, its line in a side, or -1. */
  private readonly inSide: Record<Side, Int32Array>;
  /** For each line of a side, its line in the base, or -1. */
  private readonly inBase: Record<Side, Int32Array>;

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
    this.findRegions(open);
  }

  private findRegions(open: readonly OpenConflict[]): void {
    const { versions, result, inSide, inBase } = this;
    const from = { base: 0, ours: 0, theirs: 0, result: 0 };
    for (let row = 0, next = 0; row <= result.length; row++) {
      const isEnd = row === result.length;
      const ours = isEnd ? versions.ours.length : (inSide.ours[row] ?? -1);
      const theirs = isEnd ? versions.theirs.length : (inSide.theirs[row] ?? -1);
      if (ours < 0 || theirs < 0) continue;
      const base = isEnd ? versions.base.length : (inBase.ours[ours] ?? -1);
      if (!isEnd && (base < 0 || base !== inBase.theirs[theirs])) continue;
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

  /** The result in parts, three times over. They differ only around the open conflicts, so each has all of the rest. */
  whatIsOpen(): Versions<Lines>[] {
    const parts: Versions<Lines>[] = [];
    const addShared = (lines: Lines) => parts.push({ base: lines, ours: lines, theirs: lines });
    let from = 0;
    for (const { result, base, open } of this.regions.filter((region) => region.open.length > 0)) {
      addShared(this.result.slice(from, result[0]));
      parts.push(
        mapVersions(this.versions, (lines, name) =>
          name === 'base' ? lines.slice(...base) : within(this.result, rangesWith(name, result, open)),
        ),
      );
      from = result[1];
    }
    addShared(this.result.slice(from));
    return parts;
  }

  /** The lines that a side has added, changed or moved. */
  addedBy(side: Side): string {
    return this.changedLines(side, (at) => this.inBase[side][at] === -1);
  }

  /** The lines of the base that a side has deleted, changed or moved. */
  removedBy(side: Side): string {
    const kept = new Uint8Array(this.versions.base.length);
    for (const {
      [side]: [from, to],
    } of this.regions)
      for (const at of this.inBase[side].subarray(from, to)) if (at >= 0) kept[at] = 1;
    return this.changedLines('base', (at) => !kept[at]);
  }

  private changedLines(name: keyof Versions<Lines>, isChanged: (at: number) => boolean): string {
    let text = '';
    for (const { [name]: range } of this.regions)
      for (let at = range[0]; at < range[1]; at++) if (isChanged(at)) text += `${this.versions[name][at]}\n`;
    return text;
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

const after = (most: number, line: number): number => Math.max(most, line + 1);

/** What would remain of a stretch of the result if each conflict in it took one side. */
function rangesWith(side: Side, [from, to]: Range, open: readonly OpenConflict[]): Range[] {
  const ranges: Range[] = [];
  for (const conflict of open) {
    ranges.push([from, conflict.whole[0]], conflict[side]);
    from = conflict.whole[1];
  }
  return [...ranges, [from, to]];
}

const within = <T>(list: readonly T[], ranges: readonly Range[]): T[] =>
  flatMap(ranges, (range) => list.slice(...range));

/** Finds the markers that git wrote. With `versions`, it tells them from the lines of those. */
function findOpenConflicts(versions: Versions<Lines> | undefined, result: Lines, size: number): OpenConflict[] {
  const plain = findMarkers(result, size).blocks;
  return (versions ? findProvenBlocks(versions, result, size, plain) : plain).map(({ start, base, middle, end }) => ({
    whole: [start - 1, end],
    ours: [start, (base ?? middle) - 1],
    theirs: [middle, end - 1],
  }));
}

/** How many lines that look like markers one conflict is searched for. */
const MAX_LOOKALIKES = 40;

/** The blocks whose halves the sides really hold. For one that was edited, the plain reading has to do. */
function findProvenBlocks(versions: Versions<Lines>, result: Lines, size: number, plain: readonly Block[]): Block[] {
  const framed = (lines: Lines): string => `\n${lines.map((line) => `${line}\n`).join('')}`;
  const texts = mapVersions(versions, framed);
  const holds = (name: keyof typeof texts, after: number, before: number): boolean =>
    texts[name].includes(framed(result.slice(after, before - 1)));
  const marks = result.flatMap((line, at) => {
    const kind = markerOf(line, size);
    return kind ? { kind, row: at + 1 } : [];
  });
  const prove = (start: number, later: typeof marks): Block | undefined => {
    const rowsOf = (wanted: string, from: number): number[] =>
      later.flatMap(({ kind, row }) => (kind === wanted && row > from ? row : []));
    for (const end of rowsOf('>', start)) {
      for (const middle of rowsOf('=', start).filter((row) => row < end && holds('theirs', row, end))) {
        if (holds('ours', start, middle)) return { start, middle, end };
        const isBase = (row: number) => row < middle && holds('ours', start, row) && holds('base', row, middle);
        const base = rowsOf('|', start).find(isBase);
        if (base) return { start, base, middle, end };
      }
    }
    return undefined;
  };
  const blocks: Block[] = [];
  for (const [at, { kind, row }] of marks.entries()) {
    if (kind !== '<' || row < (blocks.at(-1)?.end ?? 0)) continue;
    const block = prove(row, marks.slice(at + 1, at + MAX_LOOKALIKES)) ?? plain.find(({ start }) => start === row);
    if (block && !SIDES.some((side) => holds(side, row - 1, block.end + 1))) blocks.push(block);
  }
  return blocks;
}
