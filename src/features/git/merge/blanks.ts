import type { Piece } from './pieces.ts';
import { otherThan, SIDES } from './versions.ts';

/** A side that deletes the first line of a group hands its blank line to the next. The other may add a new first one. */
export function dropHandedBlanks(pieces: readonly Piece[]): void {
  for (const [at, { place, settled, versions }] of pieces.entries()) {
    const side = place && SIDES.find((side) => versions[side].length === 0);
    const next = pieces[at + 1];
    if (!side || !next?.settled || next.place) continue;
    const handed = next.versions[side].length - next.versions[otherThan(side)].length;
    const startsGroup = [versions.base, settled?.lines].every((lines) => lines?.[0]?.trim() === '');
    if (startsGroup && handed > 0 && next.settled.lines.length === next.versions[side].length)
      next.settled.lines.splice(0, handed);
  }
}
