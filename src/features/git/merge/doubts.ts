// Finds the decisions that look right where they stand, but not in the whole file.
import type { Change } from './changes.ts';
import { flatMap } from './diff.ts';
import { chunksOf } from './members.ts';
import type { MergeModel } from './model.ts';
import { isDecided, type Piece } from './settle.ts';
import { hasLetter, hasWord, namesIn, type Source, type Text } from './source.ts';
import { mapSides, otherThan, type Side, type Versions } from './versions.ts';

/** How many lines apart two changes may be, and still be one change that the sides put in different places. */
const NEAR = 10;

/** `sources` are what the pieces were cut from, and `whole` the versions as they were committed. */
export function findDoubtful(
  pieces: readonly Piece[],
  sources: Versions<Source>,
  whole: Versions<Text>,
  model: MergeModel,
): Piece[] {
  const decided = pieces.filter(isDecided);
  const doubtful = findRepeated(decided, sources);
  if (sources.base.syntax) doubtful.push(...findRespacedStrings(pieces, whole));
  if (!sources.base.syntax || decided.length === 0) return doubtful;
  return [...doubtful, ...findStaleNames(decided, sources, whole, model)];
}

const COMMENT_OR_STRING = /\/\/.*|\/\*[\s\S]*?\*\/|<!--[\s\S]*?-->|("""|'''|["'])(?:\\[\s\S]|[^\\])*?\1/g;

/** The decisions about spacing inside a string of several lines, where it is part of the value. */
function findRespacedStrings(pieces: readonly Piece[], whole: Versions<Text>): Piece[] {
  const respaced = pieces.filter(({ settled }) => settled?.reasons.some((one) => one === 'spacing' || one === 'twice'));
  if (respaced.length === 0) return [];
  const quotedIn = ({ text, code }: Text): Set<string> => {
    const strings = [...text.matchAll(COMMENT_OR_STRING)].filter(
      ({ 0: found, 1: quote, index }) =>
        quote && found.includes('\n') && !code.slice(index + 1, index + found.length - 1).trim(),
    );
    return new Set(
      flatMap(strings, ({ 0: found }) =>
        found
          .split('\n')
          .slice(1, -1)
          .filter((line) => line.trim()),
      ),
    );
  };
  const ours = quotedIn(whole.ours);
  const theirs = quotedIn(whole.theirs);
  return respaced.filter(
    ({ versions }) => versions.ours.some((line) => ours.has(line)) || versions.theirs.some((line) => theirs.has(line)),
  );
}

/** The changes of one side that add a line which the other side added close by, or moved there. */
function findRepeated(decided: readonly Piece[], sources: Versions<Source>): Piece[] {
  const added = flatMap(decided, (piece) =>
    (piece.place?.changes ?? []).map(({ side, from, to, start, end }) => ({ side, from, to, start, end, piece })),
  );
  const byKey = new Map<string, typeof added>();
  for (const change of added) {
    const keys = sources[change.side].keys.slice(change.start, change.end);
    for (const key of new Set(keys.filter(hasLetter).map((key) => key.replace(/,$/, '')))) {
      if (!byKey.get(key)?.push(change)) byKey.set(key, [change]);
    }
  }
  const isMembers = ({ side, start, end }: (typeof added)[number]) => chunksOf(sources[side], [start, end]);
  return [...byKey.values()]
    .filter(({ length }) => length > 1)
    .flatMap((changes) =>
      changes.flatMap((a, at) =>
        changes.slice(at + 1, at + NEAR).flatMap((b) => {
          const isApart =
            a.side !== b.side && (a.from !== b.from || a.to !== b.to) && a.to <= b.from && b.from - a.to <= NEAR;
          return isApart && !(isMembers(a) && isMembers(b)) ? [a.piece, b.piece] : [];
        }),
      ),
    );
}

/** The places where one side starts to use a name that the other has renamed or removed everywhere. */
function findStaleNames(
  decided: readonly Piece[],
  sources: Versions<Source>,
  whole: Versions<Text>,
  model: MergeModel,
): Piece[] {
  const removed = mapSides((side) => model.removed[side].join('\n'));
  const codeOf = ({ side, start, end }: Change): string =>
    sources[side].code.slice(sources[side].line(start).offset, sources[side].line(end).offset);
  const changes = flatMap(decided, ({ place }) => place?.changes ?? []);
  const writtenBy = (side: Side): string => changes.map((one) => (one.side === side ? codeOf(one) : '')).join('\n');
  const written = { ours: writtenBy('ours'), theirs: writtenBy('theirs') };
  // The first two tests spare reading the whole file as code.
  const isGone = (name: string, side: Side): boolean =>
    hasWord(removed[side], name) && !hasWord(written[side], name) && !whole[side].has(name) && whole.base.has(name);
  return decided.filter(({ place, settled }) =>
    place?.changes.some((change) =>
      namesIn(codeOf(change)).some(
        (name) => isGone(name, otherThan(change.side)) && settled?.lines.some((line) => hasWord(line, name)),
      ),
    ),
  );
}
