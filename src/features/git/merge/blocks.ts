// A side that wraps lines in a block changes two places, which are right only together.
import type { MergeSyntax } from '../language-api.ts';
import { flatMap, type Range } from './diff.ts';
import { isDecided, type Piece, type Place, rowsOf } from './settle.ts';
import { type Source, Text, wordDepth } from './source.ts';
import { mapVersions, SIDES, type Side, type Versions } from './versions.ts';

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
