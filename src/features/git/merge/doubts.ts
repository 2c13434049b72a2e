// Finds the decisions that look right where they stand, but not in the whole file.
import { type Change, isInsertion, runsOf } from './changes.ts';
import { type Edit, flatMap } from './diff.ts';
import { chunksOf } from './members.ts';
import { type MergeModel, trimmed } from './model.ts';
import { declaredIn, findStaleNames } from './names.ts';
import { isDecided, type Piece, rowsOf } from './pieces.ts';
import { counter, hasLetter, type Source, type Text } from './source.ts';
import { mapSides, mapVersions, otherThan, SIDES, VERSIONS, type Versions } from './versions.ts';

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
  const { syntax } = sources.base;
  const doubtful = syntax ? findRespacedStrings(pieces, whole) : [];
  if (decided.length === 0) return doubtful;
  doubtful.push(...findRepeated(decided, sources), ...findMoved(decided, pieces, model));
  if (!syntax) return doubtful;
  if (syntax.isMarkup) doubtful.push(...findReplaced(decided, sources));
  return [...doubtful, ...findStaleNames(decided, sources, whole, model), ...findUnreachable(decided, sources)];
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
    const old = labelsOn(sources.base, change.from, change.to);
    const labels = labelsOn(sources[change.side], change.start, change.end).filter((label) => !old.includes(label));
    labels.push(...annotationsOf(change, keys, sources.base));
    for (const key of new Set([...keys.filter(hasLetter).map((key) => key.replace(/,$/, '')), ...labels])) {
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

/** What may stand only once in a block: a variable or a case. */
function labelsOn(source: Source, from: number, to: number): string[] {
  if (!source.syntax) return [];
  const cases = source.keys.slice(from, to).flatMap((key) => /^case\b[^:]*:/.exec(key) ?? []);
  return [...cases, ...declaredIn(source.codeOn(from, to)).map((name) => `declared ${name}`)];
}

/** The annotations that a change adds to a member of the base, each with that member's line. */
function annotationsOf({ from, to }: Edit, keys: readonly string[], base: Source): string[] {
  if (from < to || !keys.every((key) => key.startsWith('@'))) return [];
  let member = from;
  while (base.keys[member]?.startsWith('@')) member++;
  return keys.map((key) => `${member}${key.split('(')[0]}`);
}

/** The places with a line that one side moved, and that would then stand more often than the sides left it. */
function findMoved(decided: readonly Piece[], pieces: readonly Piece[], model: MergeModel): Piece[] {
  if (SIDES.every((side) => model.moved[side].size === 0)) return [];
  const { base, ours, theirs } = mapVersions(model.versions, (lines) => counter(trimmed(lines)));
  const merged = SIDES.map((side) => counter(trimmed(flatMap(pieces, (piece) => rowsOf(piece, side)))));
  const isSurplus = (line: string): boolean =>
    SIDES.some((side) => model.moved[side].has(line)) &&
    Math.max(ours(line), theirs(line)) === base(line) &&
    merged.some((count) => count(line) > Math.min(ours(line), theirs(line)));
  return decided.filter(({ versions }) => VERSIONS.some((name) => trimmed(versions[name]).some(isSurplus)));
}

/** The places where one side edits an element that the other has replaced by one with another name. */
function findReplaced(decided: readonly Piece[], sources: Versions<Source>): Piece[] {
  const { base } = sources;
  const replaced = mapSides((side) =>
    base.declarations.filter(({ name }) => !sources[side].countOf(name) && sources[otherThan(side)].countOf(name)),
  );
  const isInside = ({ side, from, to }: Change): boolean =>
    replaced[otherThan(side)].some(({ start, end }) => start < base.line(to).offset && base.line(from).offset < end);
  return decided.filter(({ place }) => place?.changes.some(isInside));
}

const ENDS_IN_JUMP = /(?:^|[;{}])\s*(?:return|throw|break|continue)\b[^;{}]*;?\s*$/;

/** The places where one side adds a statement right after what the other made a jump. */
function findUnreachable(decided: readonly Piece[], sources: Versions<Source>): Piece[] {
  const isJump = ({ side, from, to, start, end }: Change): boolean =>
    ENDS_IN_JUMP.test(sources[side].codeOn(start, end)) && !ENDS_IN_JUMP.test(sources.base.codeOn(from, to));
  const follows = (next: Change, jump: Change): boolean =>
    next.side !== jump.side &&
    isInsertion(next) &&
    next.from === jump.to &&
    /^\s*(?!case\b|default\b|else\b)\w/.test(sources[next.side].codeOn(next.start, next.end));
  return decided.filter(({ place: { changes = [] } = {} }) =>
    runsOf(changes).some((jump) => !isInsertion(jump) && isJump(jump) && changes.some((next) => follows(next, jump))),
  );
}
