// Decides one place where the changes of the two sides overlap or touch. In doubt it decides nothing.
import { type Change, isDeletion, isInsertion } from './changes.ts';
import { countsTwice } from './clashes.ts';
import { containsChange, isInterrupted } from './contains.ts';
import { isSame, type Range } from './diff.ts';
import { chunksOf, mergeMembers } from './members.ts';
import { mergeWords } from './merge-words.ts';
import { findPlaces, type Place, type Settled } from './pieces.ts';
import { counter, hasLetter, indentOf, type Line, type Source, type Text, textsOf } from './source.ts';
import { Spacing } from './spacing.ts';
import { mapVersions, otherThan, SIDES, type Side, type Versions } from './versions.ts';
import { accountsForWords, compareSides } from './words.ts';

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

export class Settler {
  readonly spacing: Spacing;
  private readonly knowsCode: boolean;

  constructor(
    private readonly sources: Versions<Source>,
    changes: readonly Change[],
    private readonly whole: Versions<Text>,
    private readonly moved: Record<Side, ReadonlySet<string>>,
  ) {
    this.spacing = new Spacing(sources, changes);
    this.knowsCode = sources.base.syntax !== undefined;
  }

  linesOf = (place: Versions<Range>): Versions<Line[]> =>
    mapVersions(this.sources, ({ lines }, name) => lines.slice(...place[name]));

  settle(place: Place): Settled | undefined {
    const keys = this.keysOf(place);
    const { base, ours, theirs } = mapVersions(keys, counter);
    // Line by line, a member that both sides added could come out twice.
    const sharesLine = keys.ours.some((key) => theirs(key) > 0 && base(key) === 0);
    // One side has changed a line that the other has copied, so the change may be due in either copy, or in both.
    const isCopied = keys.base.some((key) => (ours(key) - base(key)) * (theirs(key) - base(key)) < 0 && hasLetter(key));
    if (sharesLine && SIDES.some((side) => isInterrupted(keys, side))) return this.byMembers(place);
    const isOneSided = SIDES.some((side) => place.changes.every((change) => change.side === side));
    const ways = [
      !isOneSided && this.asOne,
      sharesLine && this.byMembers,
      !isCopied && this.byLines,
      !sharesLine && this.byMembers,
      // A side may have broken the same words into other lines.
      !isCopied && this.knowsCode && !place.changes.some((change) => this.movesLine(change)) && this.byWords,
      this.byContaining,
    ];
    for (const way of ways) {
      const settled = way ? way.call(this, place) : undefined;
      if (settled && (isOneSided || accountsForWords(this.linesOf(place), settled.lines))) return settled;
    }
    return undefined;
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
      while (at < place.base[0]) parts.push(this.spacing.of(at++));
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
    const compared = reasons.includes('twice') && reasons.includes('words') && compareSides(this.linesOf(whole));
    if (compared && countsTwice(compared)) return undefined;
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
    const moved = this.spacing.reindent(lines[side], place.base, side);
    const first = moved?.[0];
    const old = lines.base[0];
    const others = lines[other][0];
    if (!moved) return undefined;
    if (first && old && others && isSame(first.blanks, old.blanks)) moved[0] = { ...first, blanks: others.blanks };
    const isShifted = moved.some(({ text }, at) => text !== lines[side][at]?.text);
    return { lines: textsOf(moved), reasons: [isShifted || isRespaced ? 'spacing' : 'neighbours'] };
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
      const moved = [...(this.spacing.reindent(own, place.base, side) ?? own)];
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
    const moved = side && this.spacing.reindent(lines[side], place.base, side);
    return moved && { lines: textsOf(moved), reasons: ['twice'] };
  }

  private byWords(place: Place): Settled | undefined {
    const lines = this.linesOf(place);
    const merged = mergeWords(lines);
    const { base, ours, theirs } = mapVersions(lines, ([first]) => first?.blanks ?? []);
    return merged && { lines: [...(isSame(ours, base) ? theirs : ours), ...merged], reasons: ['words'] };
  }
}
