// Finds that one side has made all of the other's change, and perhaps more, as after a cherry-pick.
import type { Edit } from './diff.ts';
import { hasLetter } from './source.ts';
import { compareWords, keysOf, startsLine, type Word } from './words.ts';

const countKept = (partners: Int32Array): number => partners.reduce((count, at) => count + Number(at >= 0), 0);

/**
 * Whether `whole` has each run of words that `part` put into `base`, unbroken, and none that it took out.
 * `isRenamed` tells whether `whole` has another name for one of `part`'s words throughout.
 */
export function containsChange(
  base: readonly Word[],
  part: readonly Word[],
  whole: readonly Word[],
  isRenamed: (from: string, to: string) => boolean,
): boolean {
  const { partners: inPart, edits } = compareWords(base, part);
  const added = edits.filter(({ start, end }) => start < end);
  // Any rewrite would contain a deletion, or a bracket.
  if (!added.some(({ start, end }) => hasLetter(keysOf(part.slice(start, end)).join('')))) return false;

  const { partners: inWhole, edits: further } = compareWords(part, whole);
  for (const { from, to, start, end } of further) {
    const isOneForOne = to - from === 1 && end - start === 1;
    if (isOneForOne && isRenamed(part[from]?.key ?? '', whole[start]?.key ?? '')) inWhole[from] = start;
  }
  const placeOf = (at: number): number => (at < 0 ? -1 : (inWhole[at] ?? whole.length));
  const isKept = ({ start, end }: Edit): boolean => {
    const first = placeOf(start);
    const after = placeOf(start) + end - start;
    if (first < 0 || !inWhole.subarray(start, end).every((at, nth) => at === first + nth)) return false;
    // More words on the same line, as `* 2` after `+ y`, would change what these mean.
    const opens = placeOf(start - 1) === first - 1 || startsLine(whole, first);
    return opens && (placeOf(end) === after || startsLine(whole, after));
  };
  return added.every(isKept) && countKept(compareWords(base, whole).partners) <= countKept(inPart.map(placeOf));
}
