// Keeps the merged file from having a member more often than either side.
import type { Member } from '../language-api.ts';
import { type Change, isInsertion } from './changes.ts';
import { flatMap, type Range } from './diff.ts';
import { chunksOf, identifier, ownName } from './members.ts';
import type { MergeModel } from './model.ts';
import { isDecided, type Piece, rowsOf, type Settled } from './pieces.ts';
import { counter, hasWord, type Line, Source, Text, textsOf } from './source.ts';
import { mapSides, otherThan, SIDES, type Versions } from './versions.ts';

/** Drops the second copy of what both sides added in different places. If the two differ, it takes the decisions back. */
export function settleNamesakes(
  pieces: readonly Piece[],
  sources: Versions<Source>,
  whole: Versions<Text>,
  model: MergeModel,
): void {
  const { syntax } = sources.base;
  const changes = flatMap(pieces.filter(isDecided), ({ place }) => place?.changes ?? []);
  if (!syntax || changes.length === 0) return;
  const added = mapSides((side) => {
    const text = model.added[side].join('\n');
    // A name in quotes is spelled otherwise in code.
    return `${text}\n${syntax.codeOf(text)}`;
  });
  if (!changes.some((one) => mayRepeat(one, sources[one.side], added[otherThan(one.side)]))) return;
  const rows = flatMap(pieces, (piece) => rowsOf(piece, 'ours'));
  const namesakes = findNamesakes(new Text(rows.join('\n'), syntax), whole);
  if (namesakes.size === 0) return;
  const merged = new Source(rows, syntax, new Map());
  const holders: Holder[] = [];
  let row = 0;
  for (const piece of pieces) {
    const range: Range = [row, (row += rowsOf(piece, 'ours').filter((line) => line.trim()).length)];
    const from = merged.line(range[0]).offset;
    const to = merged.line(range[1]).offset;
    const members = [...namesakes.keys()].filter(({ start }) => from <= start && start < to);
    if (members.length > 0) holders.push({ piece, range, members });
  }
  const single = withoutCopies(holders, merged, namesakes);
  for (const { piece } of holders) {
    if (isDecided(piece)) piece.settled = single && (single.get(piece) ?? piece.settled);
  }
}

/** A piece, its lines in the merged file, and the namesakes that start there. */
interface Holder {
  piece: Piece;
  range: Range;
  members: Member[];
}

/** Most files are not outlined again, as no line that the other side added has the name of a new member. */
function mayRepeat({ start, end }: Change, source: Source, othersLines: string): boolean {
  const from = source.line(start).offset;
  const to = source.line(end).offset;
  if (from === to) return false;
  const isRepeated = (name: string): boolean => hasWord(source.codeOn(start, end), name) && hasWord(othersLines, name);
  return (
    source.syntax?.isMarkup ||
    source.members.some((one) => one.start < to && from < one.end && isRepeated(ownName(one.name)))
  );
}

/** The members that the merged file has too often, each with what it is known by. */
function findNamesakes(merged: Text, whole: Versions<Text>): Map<Member, string> {
  const idOf = identifier(whole.base);
  const all = merged.declarations.map((member) => [member, idOf(member)] as const);
  const count = counter(all.map(([, id]) => id));
  const repeated = all.filter(([, id]) => count(id) > 1);
  const before = repeated.length > 0 ? SIDES.map((side) => counter(whole[side].declarations.map(idOf))) : [];
  return new Map(repeated.filter(([, id]) => before.every((own) => own(id) < count(id))));
}

/** The pieces that change if each copy goes. Nothing, if any namesake would stay, or is still to be chosen. */
function withoutCopies(
  holders: readonly Holder[],
  merged: Source,
  namesakes: ReadonlyMap<Member, string>,
): Map<Piece, Settled> | undefined {
  if (holders.some(({ piece }) => !piece.settled)) return undefined;
  // Two members that the sides gave one name are no copies.
  const isAddition = ({ piece }: Holder) => isDecided(piece) && piece.place?.changes.every(isInsertion);
  const starts = new Set([...namesakes.keys()].map(({ start }) => start));
  const text = `\n${merged.keys.join('\n')}\n`;
  const single = new Map<Piece, Settled>();
  const dropped = new Set<string>();
  const left = new Map(namesakes);
  for (const { piece, range } of holders.filter(isAddition).reverse()) {
    const chunks = chunksOf(merged, range) ?? [];
    const kept = chunks.filter(({ members, lines }) => {
      const first = merged.lines.indexOf(lines[0] as Line);
      const own = `\n${merged.keys.slice(first, first + lines.length).join('\n')}\n`;
      const isCopy = members.every(({ start }) => starts.has(start)) && text.indexOf(own) !== text.lastIndexOf(own);
      if (!isCopy || dropped.has(own)) return true;
      dropped.add(own);
      const from = merged.line(first).offset;
      const to = merged.line(first + lines.length).offset;
      for (const member of left.keys()) if (from <= member.start && member.start < to) left.delete(member);
      return false;
    });
    if (kept.length === chunks.length) continue;
    const reasons = kept.length > 0 ? (piece.settled?.reasons ?? []) : [];
    single.set(piece, { lines: textsOf(flatMap(kept, ({ lines }) => lines)), reasons: [...reasons, 'twice'] });
  }
  return new Set(left.values()).size === left.size ? single : undefined;
}
