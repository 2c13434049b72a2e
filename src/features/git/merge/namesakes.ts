// Keeps the merged file from having a member more often than either side.
import type { Member } from '../language-api.ts';
import type { Change } from './changes.ts';
import { flatMap, type Range } from './diff.ts';
import { chunksOf, identifier, ownName } from './members.ts';
import { SIDES, type Versions } from './model.ts';
import { isDecided, type Piece, type Settled } from './settle.ts';
import { counter, hasWord, type Line, Source, type Text, textsOf } from './source.ts';

/** Drops the second copy of what both sides added in different places. If the two differ, it takes the decisions back. */
export function settleNamesakes(pieces: readonly Piece[], sources: Versions<Source>, whole: Versions<Text>): void {
  if (!pieces.some((piece) => isDecided(piece) && piece.place?.changes.some((one) => mayRepeat(one, sources, whole))))
    return;
  const rowsOf = ({ settled, versions }: Piece): string[] => settled?.lines ?? versions.ours;
  const merged = new Source(flatMap(pieces, rowsOf), sources.base.syntax, new Map());
  const namesakes = findNamesakes(merged, whole);
  const holders: Holder[] = [];
  let row = 0;
  for (const piece of namesakes.size > 0 ? pieces : []) {
    const range: Range = [row, (row += rowsOf(piece).filter((line) => line.trim()).length)];
    const [from, to] = [merged.line(range[0]).offset, merged.line(range[1]).offset];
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

/** Most files are not outlined again, as the other side does not even have the name of a new member. */
function mayRepeat({ side, start, end }: Change, sources: Versions<Source>, whole: Versions<Text>): boolean {
  const source = sources[side];
  const [from, to] = [source.line(start).offset, source.line(end).offset];
  if (!source.syntax || from === to) return false;
  const other = whole[side === 'ours' ? 'theirs' : 'ours'];
  const isNew = (member: Member): boolean =>
    member.start < to && from < member.end && hasWord(source.code.slice(from, to), ownName(member.name));
  const isMarkup = source.syntax.parses !== undefined;
  return isMarkup || source.members.some((member) => isNew(member) && other.has(ownName(member.name)));
}

/** The members that the merged file has too often, each with what it is known by. */
function findNamesakes(merged: Source, whole: Versions<Text>): Map<Member, string> {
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
  const text = `\n${merged.keys.join('\n')}\n`;
  const [single, dropped, left] = [new Map<Piece, Settled>(), new Set<string>(), new Map(namesakes)];
  for (const { piece, range } of holders.filter(({ piece }) => isDecided(piece)).reverse()) {
    const chunks = chunksOf(merged, range) ?? [];
    const kept = chunks.filter(({ members, lines }) => {
      const first = merged.lines.indexOf(lines[0] as Line);
      const own = `\n${merged.keys.slice(first, first + lines.length).join('\n')}\n`;
      const isCopy = members.every((member) => namesakes.has(member)) && text.indexOf(own) !== text.lastIndexOf(own);
      if (!isCopy || dropped.has(own)) return true;
      dropped.add(own);
      const [from, to] = [merged.line(first).offset, merged.line(first + lines.length).offset];
      for (const member of left.keys()) if (from <= member.start && member.start < to) left.delete(member);
      return false;
    });
    if (kept.length === chunks.length) continue;
    const reasons = kept.length > 0 ? (piece.settled?.reasons ?? []) : [];
    single.set(piece, { lines: textsOf(flatMap(kept, ({ lines }) => lines)), reasons: [...reasons, 'twice'] });
  }
  return new Set(left.values()).size === left.size ? single : undefined;
}
