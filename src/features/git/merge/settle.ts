// Decides one place where the changes of the two sides overlap or touch. In doubt it decides nothing.
import { type Change, isDeletion, isInsertion } from './changes.ts';
import { countsTwice } from './clashes.ts';
import { containsChange, isInterrupted } from './contains.ts';
import { changed, isSame, type Range } from './diff.ts';
import { chunksOf, mergeMembers } from './members.ts';
import { mergeWords } from './merge-words.ts';
import { counter, hasLetter, indentOf, type Line, type Source, type Text, textsOf } from './source.ts';
import { mapVersions, otherThan, SIDES, type Side, type Versions } from './versions.ts';
import { accountsForWords } from './words.ts';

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

/** Lines, whatever line a brace opens on, with or without braces around one plain statement or a semicolon after one. */
const withoutBraceStyle = (keys: readonly string[]): string =>
  keys
    .join('\n')
    .replace(/\n(?=\{$)(?<=^[^\n/]*\n)/gm, '')
    .replace(
      /^((?:if|for|while)\([^\n/;]*\))\{\n(?!(?:if|for|while|do|else|var|final|def)\b)([^\n{};#]*;)\n\}$/gm,
      '$1\n$2',
    )
    .replace(/^\};$/gm, '}');

/** How far from a change the other side's indentation is looked at. */
const NEAR = 30;

export class Settler {
  /** For each line of the base, its line in a side that has not changed its words, or -1. */
  private readonly kept: Record<Side, Int32Array>;
  private readonly knowsCode: boolean;

  constructor(
    private readonly sources: Versions<Source>,
    changes: readonly Change[],
    private readonly whole: Versions<Text>,
    private readonly moved: Record<Side, ReadonlySet<string>>,
  ) {
    const keptBy = (side: Side): Int32Array => {
      const kept = new Int32Array(sources.base.lines.length).fill(-1);
      let at = 0;
      let own = 0;
      for (const { from, to, end } of changes.filter((change) => change.side === side)) {
        while (at < from) kept[at++] = own++;
        at = to;
        own = end;
      }
      while (at < kept.length) kept[at++] = own++;
      return kept;
    };
    this.kept = { ours: keptBy('ours'), theirs: keptBy('theirs') };
    this.knowsCode = sources.base.syntax !== undefined;
  }

  linesOf = (place: Versions<Range>): Versions<Line[]> =>
    mapVersions(this.sources, ({ lines }, name) => lines.slice(...place[name]));

  /** A line of the base whose words neither side changed. Nothing, if they indent it in two ways and that may matter. */
  spacingOf(at: number): Settled | undefined {
    const base = this.sources.base.line(at);
    const ours = this.keptLine('ours', at);
    const theirs = this.keptLine('theirs', at);
    if (!ours || !theirs) return undefined;
    if (!this.knowsCode && new Set([base.text, ours.text, theirs.text]).size === 3) return undefined;
    const { blanks } = isSame(ours.blanks, base.blanks) ? theirs : ours;
    const lines = base.text ? [...blanks, changed(base.text, ours.text, theirs.text)] : blanks;
    return { lines, reasons: ours.text === theirs.text ? [] : ['spacing'] };
  }

  settle(place: Place): Settled | undefined {
    const keys = this.keysOf(place);
    const { base, ours, theirs } = mapVersions(keys, counter);
    // Line by line, a member that both sides added could come out twice.
    const sharesLine = keys.ours.some((key) => theirs(key) > 0 && base(key) === 0);
    // One side has changed a line that the other has copied, so the change may be due in either copy, or in both.
    const isCopied = keys.base.some((key) => (ours(key) - base(key)) * (theirs(key) - base(key)) < 0 && hasLetter(key));
    if (sharesLine && SIDES.some((side) => isInterrupted(keys, side))) return this.byMembers(place);
    const ways = [
      this.asOne,
      sharesLine && this.byMembers,
      !isCopied && this.byLines,
      !sharesLine && this.byMembers,
      // A side may have broken the same words into other lines.
      !isCopied && this.knowsCode && !place.changes.some((change) => this.movesLine(change)) && this.byWords,
      this.byContaining,
    ];
    const isOneSided = SIDES.some((side) => place.changes.every((change) => change.side === side));
    for (const way of ways) {
      const settled = way ? way.call(this, place) : undefined;
      if (settled && (isOneSided || accountsForWords(this.linesOf(place), settled.lines))) return settled;
    }
    return undefined;
  }

  private keptLine(side: Side, at: number): Line | undefined {
    const own = at < 0 ? -1 : (this.kept[side][at] ?? -1);
    return own < 0 ? undefined : this.sources[side].lines[own];
  }

  private keysOf = (place: Place): Versions<string[]> =>
    mapVersions(this.sources, ({ keys }, name) => keys.slice(...place[name]));

  /** Both sides have the same words here. */
  private asOne(place: Place): Settled | undefined {
    const keys = this.keysOf(place);
    const lines = this.linesOf(place);
    if (!isSame(keys.ours, keys.theirs)) {
      if (!this.knowsCode || withoutBraceStyle(keys.ours) !== withoutBraceStyle(keys.theirs)) return undefined;
      // Optional braces are kept, as they can only help.
      const bracesOf = (side: Side): number => keys[side].join('').split('{').length;
      return {
        lines: textsOf(bracesOf('theirs') > bracesOf('ours') ? lines.theirs : lines.ours),
        reasons: ['twice'],
      };
    }
    const isExact = lines.ours.every(({ text }, at) => text === lines.theirs[at]?.text);
    if (!isExact && !this.knowsCode) return undefined;
    // The side that has left the indentation alone has nothing to add.
    const isAsBefore = indentOf(lines.ours[0]?.text ?? '') === indentOf(lines.base[0]?.text ?? '');
    return { lines: textsOf(isAsBefore && !isExact ? lines.theirs : lines.ours), reasons: ['twice'] };
  }

  private byLines(whole: Place): Settled | undefined {
    const overlaps = ({ base: [from, to] }: Place, next: Change): boolean =>
      next.from < to || (from === to && isInsertion(next) && next.from === to);
    const from = mapVersions(whole, ([start]) => start);
    const places = findPlaces(whole.changes, from, overlaps);
    if (!this.areIndependent(places)) return undefined;
    const parts: (Settled | undefined)[] = [];
    let at = from.base;
    for (const place of places) {
      while (at < place.base[0]) parts.push(this.spacingOf(at++));
      const [side, other] = new Set(place.changes.map((change) => change.side));
      parts.push(
        side && !other
          ? this.oneSided(place, side)
          : (this.asOne(place) ?? this.twoSided(place) ?? this.byContaining(place)),
      );
      at = place.base[1];
    }
    if (parts.includes(undefined)) return undefined;
    const reasons = parts.flatMap((part) => part?.reasons ?? []);
    // One line may count the items of the next.
    if (reasons.includes('twice') && reasons.includes('words') && countsTwice(this.linesOf(whole))) return undefined;
    return { lines: parts.flatMap((part) => part?.lines ?? []), reasons };
  }

  /** Lines that one side added next to what the other added, deleted or rewrote may belong to that, or not after it. */
  private areIndependent(places: readonly Place[]): boolean {
    const alone = places.flatMap(({ changes }) => (changes.length === 1 ? changes : []));
    const isFree = ({ side, start, end }: Change): boolean => chunksOf(this.sources[side], [start, end]) !== undefined;
    return alone.filter(isInsertion).every((added) => {
      const touches = ({ side, low, high }: Change) => side !== added.side && low <= added.high && added.low <= high;
      const grows = ({ side, from, to, start, end }: Change): boolean =>
        end - start > to - from || this.sources[side].countCode(start, end) > this.sources.base.countCode(from, to);
      return (
        !alone.some((other) => touches(other) && (grows(other) || isDeletion(other) || this.movesLine(other))) ||
        isFree(added)
      );
    });
  }

  /** Whether a change that seems to rewrite a line has moved one, as when an `if` becomes a guard. */
  private movesLine(change: Change): boolean {
    const { side, from, to, start, end } = change;
    const [before, after] = [this.sources.base.lines.slice(from, to), this.sources[side].lines.slice(start, end)];
    return !isInsertion(change) && [...before, ...after].some(({ text }) => this.moved[side].has(text.trim()));
  }

  private oneSided(place: Place, side: Side): Settled | undefined {
    const other = otherThan(side);
    const lines = this.linesOf(place);
    const isRespaced = lines.base.some(({ text }, at) => text !== lines[other][at]?.text);
    if (isRespaced && lines[side].length === 0 && !this.knowsCode) return undefined;
    const isOneLine = lines.base.length === 1 && lines[side].length === 1;
    const isRespacedInside = isOneLine && lines.base[0]?.text.trim() !== lines[other][0]?.text.trim();
    const both = isRespacedInside && this.byWords(place);
    if (both) return both;
    const moved = this.reindent(lines[side], place.base, side);
    const first = moved?.[0];
    const old = lines.base[0];
    const others = lines[other][0];
    if (!moved) return undefined;
    if (first && old && others && isSame(first.blanks, old.blanks)) moved[0] = { ...first, blanks: others.blanks };
    const isShifted = moved.some(({ text }, at) => text !== lines[side][at]?.text);
    return { lines: textsOf(moved), reasons: [isShifted || isRespaced ? 'spacing' : 'neighbours'] };
  }

  /** A side's lines, indented as the other side has indented the lines of the base that they replace or stand between. */
  private reindent(lines: Line[], [from, to]: Range, side: Side): Line[] | undefined {
    const shiftAt = (at: number): [string, string] | undefined => {
      const own = this.keptLine(side, at) ?? this.sources.base.line(at);
      const other = this.keptLine(otherThan(side), at);
      const old = indentOf(this.sources.base.line(at).text);
      if (!other?.text) return undefined;
      return indentOf(own.text) === old ? [old, indentOf(other.text)] : [indentOf(own.text), indentOf(own.text)];
    };
    const isMoved = (shift?: [string, string]): boolean => shift !== undefined && shift[0] !== shift[1];
    const around = (from < to ? [from] : [from - 1, from]).map(shiftAt).filter((shift) => shift !== undefined);
    // Of two neighbours, one that is indented as the lines are, or else the deeper one, is in their block.
    const own = indentOf(lines[0]?.text ?? '');
    // Among equals the one that stayed counts: the other may have gone under an `if` without braces.
    const [shift] = around.sort(
      (a, b) =>
        Number(b[0] === own) - Number(a[0] === own) ||
        b[0].length - a[0].length ||
        Number(isMoved(a)) - Number(isMoved(b)),
    );
    if (!this.knowsCode && around.some(isMoved) && !around.every(isMoved)) return undefined;
    if (!shift || !isMoved(shift)) return lines;
    const [old, now] = shift;
    const seen = new Map([shift]);
    for (let distance = 0; distance < NEAR; distance++) {
      for (const near of [shiftAt(from + distance), shiftAt(from - distance - 1)]) {
        if (near && isMoved(near) && !seen.has(near[0])) seen.set(...near);
      }
    }
    const isSameKind = !old || !now || old[0] === now[0];
    const indent = (own: string): string => {
      if (!isSameKind) return seen.get(own) ?? now.charAt(0).repeat(Math.round((own.length * now.length) / old.length));
      return seen.get(own) ?? (own.startsWith(old) ? now + own.slice(old.length) : now.slice(old.length - own.length));
    };
    // The side may have made the same move itself.
    if (from < to && indentOf(lines[0]?.text ?? '') === now) return lines;
    return lines.map((line) => ({ ...line, text: indent(indentOf(line.text)) + line.text.trimStart() }));
  }

  private twoSided(place: Place): Settled | undefined {
    if (place.changes.every(isInsertion)) return this.byMembers(place) ?? this.byComments(place);
    if (place.changes.every(isDeletion)) {
      const isWhole = SIDES.some((side) => place[side][0] === place[side][1]);
      return isWhole ? { lines: [], reasons: ['twice'] } : undefined;
    }
    return this.byMembers(place) ?? (place.changes.some(isDeletion) ? undefined : this.byWords(place));
  }

  private byMembers(place: Place): Settled | undefined {
    const chunks = mergeMembers(this.sources, place, this.whole.base);
    const endsList = SIDES.some(
      (side) =>
        !this.sources[side]
          .line(place[side][1] - 1)
          .code.trimEnd()
          .endsWith(','),
    );
    const lines = chunks?.flatMap(({ side, lines: own, members }, at) => {
      const moved = [...(this.reindent(own, place.base, side) ?? own)];
      const first = moved[0];
      const last = moved.at(-1);
      const before = chunks[at - 1];
      // A side that added at the top has its blank line after its members, not before them.
      if (first && before && before.side !== side && first.blanks.length === 0 && own.length + before.lines.length > 2)
        moved[0] = { ...first, blanks: this.sources[before.side].line(place[before.side][1]).blanks };
      const lacksComma = members[0]?.listed && last && !last.code.trimEnd().endsWith(',');
      if (lacksComma && (at < chunks.length - 1 || !endsList)) {
        const end = last.code.trimEnd().length;
        moved[moved.length - 1] = { ...last, text: `${last.text.slice(0, end)},${last.text.slice(end)}` };
      }
      return textsOf(moved);
    });
    return lines && { lines, reasons: ['members'] };
  }

  /** Both sides added the same code, and one also a comment. */
  private byComments(place: Place): Settled | undefined {
    const keys = this.keysOf(place);
    const lines = this.linesOf(place);
    const codeOf = (side: Side): string[] => keys[side].filter((key) => !key.startsWith('\0'));
    const bare = SIDES.find((side) => codeOf(side).length === keys[side].length);
    if (!bare || !isSame(codeOf('ours'), codeOf('theirs'))) return undefined;
    return { lines: textsOf(lines[otherThan(bare)]), reasons: ['twice'] };
  }

  /** One side has made the other's change, and more. */
  byContaining(place: Place): Settled | undefined {
    const lines = this.linesOf(place);
    const side = SIDES.find((side) => {
      const inRoles = <T>(all: Versions<T>) => ({ base: all.base, part: all[otherThan(side)], whole: all[side] });
      return containsChange(inRoles(lines), inRoles(this.whole));
    });
    const moved = side && this.reindent(lines[side], place.base, side);
    return moved && { lines: textsOf(moved), reasons: ['twice'] };
  }

  private byWords(place: Place): Settled | undefined {
    const lines = this.linesOf(place);
    const merged = mergeWords(lines);
    const { base, ours, theirs } = mapVersions(lines, ([first]) => first?.blanks ?? []);
    return merged && { lines: [...(isSame(ours, base) ? theirs : ours), ...merged], reasons: ['words'] };
  }
}
