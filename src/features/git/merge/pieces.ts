// The stretches that the resolver cuts a file into, and what it has decided for each.
import type { Change } from './changes.ts';
import type { Range } from './diff.ts';
import { SIDES, type Side, type Versions } from './versions.ts';

export const REASONS = {
  imports: 'imports',
  members: 'members added at the same place',
  words: 'different words of one line',
  twice: 'the same change made twice',
  spacing: 're-indented',
  neighbours: 'neighbouring lines',
} as const;

export type Reason = keyof typeof REASONS;

export interface Settled {
  lines: string[];
  reasons: Reason[];
}

/** Some changes, and the lines that they cover in each version. */
export interface Place extends Versions<Range> {
  changes: Change[];
  /** It reaches from where a side opens a block to where it closes it. */
  isBlock?: boolean;
}

/** A stretch of the merged file. One with no `settled` is left to a person. */
export interface Piece {
  /** Absent for lines that both sides have alike. */
  place?: Place;
  versions: Versions<string[]>;
  settled?: Settled;
  /** Whole statements, far from any conflict. */
  isFolded?: boolean;
}

/** Where it is left to a person, `side` stands in. */
export const rowsOf = ({ settled, versions }: Piece, side: Side): string[] => settled?.lines ?? versions[side];

/** Whether the resolver has chosen between the sides' changes. */
export const isDecided = ({ place, settled }: Piece): boolean =>
  place !== undefined && Boolean(settled?.reasons.length);

/** Gathers changes, in the base's order, into places. `from` is where in each version the search starts. */
export function findPlaces(
  changes: readonly Change[],
  from: Versions<number>,
  joins: (place: Place, next: Change) => boolean,
): Place[] {
  const places: Place[] = [];
  const shift = { ours: from.ours - from.base, theirs: from.theirs - from.base };
  for (const change of changes) {
    let place = places.at(-1);
    if (!place || !joins(place, change)) {
      const at = (by: number): Range => [change.from + by, change.from + by];
      places.push((place = { base: at(0), ours: at(shift.ours), theirs: at(shift.theirs), changes: [] }));
    }
    place.changes.push(change);
    place.base[1] = Math.max(place.base[1], change.to);
    shift[change.side] = change.end - change.to;
    for (const side of SIDES) place[side][1] = place.base[1] + shift[side];
  }
  return places;
}
