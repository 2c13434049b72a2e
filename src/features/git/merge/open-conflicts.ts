// The conflicts that still have their markers.
import { type Block, findMarkers, markerOf } from '../conflicts/markers.ts';
import type { Range } from './diff.ts';
import { type Lines, mapVersions, SIDES, type Side, type Versions } from './versions.ts';

/** A conflict that has its markers. All ranges are of the result's lines, from 0. */
export interface OpenConflict extends Record<Side, Range> {
  whole: Range;
}

/** What would remain of a stretch of the result if each conflict in it took one side. */
export function rangesWith(side: Side, [from, to]: Range, open: readonly OpenConflict[]): Range[] {
  const ranges: Range[] = [];
  for (const conflict of open) {
    ranges.push([from, conflict.whole[0]], conflict[side]);
    from = conflict.whole[1];
  }
  return [...ranges, [from, to]];
}

/** Finds the markers that git wrote. With `versions`, it tells them from the lines of those. */
export function findOpenConflicts(versions: Versions<Lines> | undefined, result: Lines, size: number): OpenConflict[] {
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
