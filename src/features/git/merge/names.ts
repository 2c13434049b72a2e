// Finds the decisions that would use a name which is gone.
import type { Change } from './changes.ts';
import { flatMap } from './diff.ts';
import type { MergeModel } from './model.ts';
import type { Piece, Place } from './settle.ts';
import { hasWord, namesIn, type Source, type Text } from './source.ts';
import { mapSides, otherThan, type Side, type Versions } from './versions.ts';

const KEYWORD = 'return|throw|new|else|case|in|is|as|instanceof|extends|implements|throws|import|yield|assert|println';
/** A name after a type or a word such as `var`. */
const DECLARED = new RegExp(
  String.raw`[\w>\]](?<!\b(?:${KEYWORD})|[-= ]>)[ \t]+([\p{L}_$][\w$]*)(?=\s*(?:=(?!=)|[;:,)]))`,
  'gu',
);

/** A side that has dropped the last of such a word has taken nothing away. */
const RESERVED = new Set([
  ...KEYWORD.split('|'),
  ...namesIn('public protected private static final override inline class function var def void int long double'),
  ...namesIn('boolean if for while switch break continue try catch finally this super null true false'),
]);

export const declaredIn = (code: string): string[] => [...code.matchAll(DECLARED)].map((found) => found[1] ?? '');

/** The places where one side starts to use a name that the other has renamed or removed. */
export function findStaleNames(
  decided: readonly Piece[],
  sources: Versions<Source>,
  whole: Versions<Text>,
  model: MergeModel,
): Piece[] {
  const removed = mapSides((side) => model.removed[side].join('\n'));
  const codeOf = ({ side, start, end }: Change): string => sources[side].codeOn(start, end);
  const changes = flatMap(decided, ({ place }) => place?.changes ?? []);
  const written = mapSides((side) => changes.map((one) => (one.side === side ? codeOf(one) : '')).join('\n'));
  /** Another method may have a variable of the same name. */
  const wasLocal = (name: string, side: Side, { from, to }: Change, place: Place): boolean =>
    hasWord(sources.base.codeOn(...place.base), name) &&
    !hasWord(sources.base.codeOn(from, to), name) &&
    declaredIn(removed[side]).includes(name) &&
    !declaredIn(model.added[side].join('\n')).includes(name);
  // The first tests spare reading the whole file as code.
  const isGone = (name: string, change: Change, place: Place, side = otherThan(change.side)): boolean =>
    !RESERVED.has(name) &&
    hasWord(removed[side], name) &&
    !hasWord(written[side], name) &&
    (wasLocal(name, side, change, place) || (!whole[side].has(name) && whole.base.has(name)));
  return decided.filter(({ place, settled }) =>
    place?.changes.some((change) =>
      namesIn(codeOf(change)).some(
        (name) => isGone(name, change, place) && settled?.lines.some((line) => hasWord(line, name)),
      ),
    ),
  );
}
