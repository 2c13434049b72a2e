// Merges lines that consist of whole members, member by member.

import type { Member } from '../language-api.ts';
import { flatMap, isSame, type Range } from './diff.ts';
import type { Line, Source, Text } from './source.ts';
import { SIDES, type Side, type Versions } from './versions.ts';
import { likeness, termsOf } from './words.ts';

/** The lines of a member with its comment, or of several that share a line or a conditional block. */
interface Chunk {
  members: Member[];
  lines: Line[];
  keys: string[];
}

/** Cuts lines into members. Nothing, if they hold any other code. */
export function chunksOf(source: Source, [start, end]: Range): Chunk[] | undefined {
  const from = source.line(start).offset;
  const to = source.line(end).offset;
  const chunks: Chunk[] = [];
  let offset = from;
  let row = start;
  let depth = 0;
  for (const member of start < end ? source.members : []) {
    if (member.start < offset || member.end > to) continue;
    if (source.code.slice(offset, member.start).trim()) return undefined;
    offset = member.end;
    if (depth === 0 && source.line(row).offset <= member.start) chunks.push({ members: [], lines: [], keys: [] });
    const chunk = chunks.at(-1);
    chunk?.members.push(member);
    const isRest = (): boolean => !source.line(row).code.trim() && (depth > 0 || !source.code.slice(offset, to).trim());
    for (; row < end && (source.line(row).offset < offset || isRest()); row++) {
      if (depth === 0 && source.syntax?.branch?.test(source.line(row).text)) return undefined;
      chunk?.lines.push(source.line(row));
      chunk?.keys.push(source.keys[row]?.replace(/,$/, '') ?? '');
      depth += source.depthOf(row, row + 1);
    }
  }
  return row === end && depth === 0 && !source.code.slice(offset, to).trim() ? chunks : undefined;
}

/** A member's name, without those of the members around it. */
export const ownName = (name: string): string => name.split(/[./@ ]/).pop() ?? '';

/** A member is known by its name. Only where the base already has several of that name do their parameters count. */
export function identifier(base: Text): (member: Member) => string {
  return ({ name, parameters }) => {
    const isOverloaded = parameters && base.has(ownName(name)) && base.countOf(name) > 1;
    return isOverloaded ? `${name}(${parameters()})` : name;
  };
}

/** Each merged member, with the side that it comes from. Nothing, if the sides collide in one. */
export function mergeMembers(
  sources: Versions<Source>,
  place: Versions<Range>,
  wholeBase: Text,
): (Chunk & { side: Side })[] | undefined {
  const [ours, theirs] = SIDES.map((side) =>
    chunksOf(sources[side], place[side])?.map(({ members, lines, keys }) => ({ members, lines, keys, side })),
  );
  const base = ours && theirs && chunksOf(sources.base, place.base);
  if (!base || !ours || !theirs) return undefined;
  const idOf = identifier(wholeBase);
  const ids = new Map([...base, ...ours, ...theirs].map(({ members }) => [members, members.map(idOf)]));
  const namesakes = <T extends Chunk>(list: readonly T[], { members }: Chunk): T[] => {
    const own = ids.get(members);
    return list.filter((other) => ids.get(other.members)?.some((id) => own?.includes(id)));
  };
  const keysOf = (list: readonly Chunk[], chunk: Chunk): string[] =>
    flatMap(namesakes(list, chunk), ({ keys }) => keys);
  const winnerOf = (chunk: Chunk): Side | undefined => {
    const old = keysOf(base, chunk);
    const own = keysOf(ours, chunk);
    const other = keysOf(theirs, chunk);
    return isSame(own, other) || isSame(old, other) ? 'ours' : isSame(old, own) ? 'theirs' : undefined;
  };
  const both = [...ours, ...theirs];
  // What both sides have lost, and one has something like, it may have renamed.
  const isRenamed = (old: Chunk): boolean =>
    namesakes(both, old).length === 0 &&
    both.some((own) => namesakes(base, own).length === 0 && likeness(termsOf(old.lines), termsOf(own.lines)) > 0);
  if (!both.every(winnerOf) || base.some(isRenamed)) return undefined;

  const merged = [...ours];
  let at = 0;
  for (const chunk of theirs) {
    const known = merged.findIndex((other) => other.side === 'ours' && namesakes([other], chunk).length > 0);
    if (known >= 0) at = known + 1;
    else while (merged[at] && namesakes(theirs, merged[at] ?? chunk).length === 0) at++;
    merged.splice(at++, 0, chunk);
  }
  return merged.filter((chunk) => winnerOf(chunk) === chunk.side);
}
