// A side that wraps lines in a block changes two places, which are right only together.
import type { MergeSyntax } from '../language-api.ts';
import type { Change } from './changes.ts';
import { flatMap, type Range } from './diff.ts';
import { isDecided, type Piece, type Place, rowsOf } from './settle.ts';
import { type Source, Text, wordDepth } from './source.ts';
import { mapVersions, otherThan, SIDES, type Side, type Versions } from './versions.ts';

/** The most lines of the base between a block's two ends. */
const MAX_BLOCK = 100;

/** How many more blocks a side leaves open in a place than the base does. */
const opened = (sources: Versions<Source>, place: Versions<Range>, side: Side): number =>
  sources[side].depthOf(...place[side]) - sources.base.depthOf(...place.base);

/** Makes one place of all those from where both sides open a block to where they have closed it, if `settles` can. */
export function joinBlocks(
  places: readonly Place[],
  sources: Versions<Source>,
  settles: (block: Place) => boolean,
): Place[] {
  const joined: Place[] = [];
  for (let at = 0; at < places.length; at++) {
    const first = places[at] as Place;
    let block = first;
    let end = at;
    const isOpen = (side: Side): boolean => opened(sources, block, side) > 0;
    const bothOpen = sources.base.syntax && SIDES.every(isOpen);
    for (let next = places[end + 1]; bothOpen && next && SIDES.some(isOpen); next = places[++end + 1]) {
      if (next.base[0] - first.base[1] > MAX_BLOCK) break;
      const ranges = mapVersions(next, ([, to], name): Range => [first[name][0], to]);
      block = { ...ranges, changes: [...block.changes, ...next.changes], isBlock: true };
    }
    const isWhole = end > at && !SIDES.some(isOpen) && settles(block);
    joined.push(isWhole ? block : first);
    if (isWhole) at = end;
  }
  return joined;
}

/** A side's changes that touch, as one: it may only have broken its lines elsewhere. */
function runsOf(changes: readonly Change[]): Change[] {
  const runs: Change[] = [];
  const last: Partial<Record<Side, Change>> = {};
  for (const change of changes) {
    const run = last[change.side];
    if (run?.to === change.from) Object.assign(run, { to: change.to, end: change.end });
    else runs.push((last[change.side] = { ...change }));
  }
  return runs;
}

/** A block that one side has begun to add, or to take away. */
interface OpenBlock {
  /** The index of its first piece, and its first line in the base. */
  first: number;
  from: number;
  depth: number;
  isNew: boolean;
  /** An `if` that has lost its braces holds only one statement. */
  isBare: boolean;
}

/** All the decisions in two new blocks that overlap, or in a block that one side unbraced and the other added to. */
export function findCrossed(pieces: readonly Piece[], sources: Versions<Source>): Piece[] {
  const spans: Range[] = [];
  const open: Partial<Record<Side, OpenBlock>> = {};
  let span: Range | undefined;
  for (const [at, piece] of sources.base.syntax ? pieces.entries() : []) {
    if (!isDecided(piece) || piece.settled?.reasons.includes('twice')) continue;
    for (const { side, from, to, start, end } of runsOf(piece.place?.changes ?? [])) {
      for (const one of SIDES) if (from - (open[one]?.from ?? from) > MAX_BLOCK) open[one] = undefined;
      const [own, other] = [open[side], open[otherThan(side)]];
      if (!own && !other) span = undefined;
      const [before, after] = [sources.base.depthOf(from, to), sources[side].depthOf(start, end)];
      const isNew = Math.abs(after) > Math.abs(before);
      const collides = other?.isBare ? after !== before || end - start > to - from : other?.isNew && isNew;
      if (other && collides && !span) spans.push((span = [other.first, at]));
      if (span) span[1] = at + 1;
      const isBare = !isNew && after < before && (start < end || sources.base.codeOn(from, to).trim() === '{');
      const depth = (own?.depth ?? 0) + after - before;
      open[side] = depth === 0 ? undefined : { first: at, from, isNew, isBare, ...own, depth };
    }
  }
  return flatMap(spans, (range) => pieces.slice(...range)).filter(({ settled }) => settled?.reasons.length);
}

/** The decisions that open or close a block, if those of the merged file would not pair up. */
export function findUnbalanced(pieces: readonly Piece[], sources: Versions<Source>, whole: Versions<Text>): Piece[] {
  const { syntax } = sources.base;
  const moving = pieces.filter(({ place }) => syntax && place && SIDES.some((side) => opened(sources, place, side)));
  const isUndecided = ({ place, settled }: Piece): boolean =>
    !settled && place !== undefined && opened(sources, place, 'ours') !== opened(sources, place, 'theirs');
  if (!syntax || moving.length === 0 || moving.some(isUndecided)) return [];
  const depth = syntax.blocks ? wordDepth(syntax, joinRows(pieces)) : 0;
  // A comment may have a word that opens a block.
  const pairsUp = SIDES.some((side) => wordDepth(syntax, whole[side].text) === depth);
  return pairsUp && skeletonOf(pieces, syntax).parses() ? [] : moving.filter(isDecided);
}

/** As much of the merged file as can keep it from parsing. */
export const skeletonOf = (pieces: readonly Piece[], syntax: MergeSyntax | undefined): Text =>
  new Text(joinRows(pieces.filter(({ isFolded }) => !isFolded)), syntax);

const joinRows = (pieces: readonly Piece[]): string => flatMap(pieces, rowsOf).join('\n');
