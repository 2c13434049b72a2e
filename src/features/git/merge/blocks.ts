// A side that wraps lines in a block changes two places, which are right only together.
import type { MergeSyntax } from '../language-api.ts';
import { runsOf } from './changes.ts';
import { flatMap, type Range } from './diff.ts';
import { isDecided, type Piece, type Place, rowsOf } from './pieces.ts';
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

/** A block that one side has begun to add, or to take away. */
interface OpenBlock {
  piece: Piece;
  from: number;
  depth: number;
  isNew: boolean;
  /** An `if` that has lost its braces holds only one statement. */
  isBare: boolean;
}

/** The decisions where the sides' new blocks overlap, or where one side adds to a block that has lost its braces. */
export function findCrossed(pieces: readonly Piece[], sources: Versions<Source>): Piece[] {
  const crossed: Piece[] = [];
  const open: Partial<Record<Side, OpenBlock>> = {};
  for (const piece of sources.base.syntax ? pieces.filter(isDecided) : []) {
    if (piece.settled?.reasons.includes('twice')) continue;
    for (const { side, from, to, start, end } of runsOf(piece.place?.changes ?? [])) {
      const [before, after] = [sources.base.depthOf(from, to), sources[side].depthOf(start, end)];
      const isNew = Math.abs(after) > Math.abs(before);
      const [own, other] = [open[side], open[otherThan(side)]];
      const collides = other?.isBare ? after !== before || end - start > to - from : other?.isNew && isNew;
      if (other && collides && from - other.from <= MAX_BLOCK) crossed.push(piece, other.piece);
      const isBare = !isNew && after < before && (start < end || sources.base.codeOn(from, to).trim() === '{');
      const depth = (own?.depth ?? 0) + after - before;
      open[side] = depth === 0 ? undefined : { piece, from, isNew, isBare, ...own, depth };
    }
  }
  return crossed;
}

/** The decisions about a block of which one end is left to a person, who must be able to take either side whole. */
export function findHalfOpen(pieces: readonly Piece[], sources: Versions<Source>): Piece[] {
  if (!sources.base.syntax || pieces.every(({ settled }) => settled)) return [];
  const found: Piece[] = [];
  for (const side of SIDES) {
    let block: Piece[] = [];
    let depth = 0;
    let isLeft = false;
    for (const piece of pieces) {
      const by = piece.place ? opened(sources, piece.place, side) : 0;
      if (by === 0 && depth === 0) continue;
      if (by !== 0 ? isDecided(piece) : piece.settled?.reasons.includes('spacing')) block.push(piece);
      isLeft ||= by !== 0 && !piece.settled;
      depth += by;
      if (depth !== 0) continue;
      for (const one of isLeft ? block : []) found.push(one);
      [block, isLeft] = [[], false];
    }
  }
  return found;
}

/** The decisions that open or close a block, if those of the merged file would not pair up. */
export function findUnbalanced(pieces: readonly Piece[], sources: Versions<Source>, whole: Versions<Text>): Piece[] {
  const { syntax } = sources.base;
  const moving = pieces.filter(({ place }) => syntax && place && SIDES.some((side) => opened(sources, place, side)));
  const isUndecided = ({ place, settled }: Piece): boolean =>
    !settled && place !== undefined && opened(sources, place, 'ours') !== opened(sources, place, 'theirs');
  if (!syntax || moving.length === 0 || moving.some(isUndecided)) return [];
  const depth = syntax.blocks ? wordDepth(syntax, joinRows(pieces, 'ours')) : 0;
  // A comment may have a word that opens a block.
  const pairsUp = SIDES.some((side) => wordDepth(syntax, whole[side].text) === depth);
  return pairsUp && skeletonOf(pieces, syntax, 'ours').parses() ? [] : moving.filter(isDecided);
}

/** As much of the merged file as can keep it from parsing. `side` stands in where it is left to a person. */
export function skeletonOf(pieces: readonly Piece[], syntax: MergeSyntax | undefined, side: Side): Text {
  const unfolded = pieces.filter(({ isFolded }) => !isFolded);
  return new Text(joinRows(unfolded, side), syntax);
}

const joinRows = (pieces: readonly Piece[], side: Side): string =>
  flatMap(pieces, (piece) => rowsOf(piece, side)).join('\n');
