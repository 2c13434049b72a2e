// Carries one side's indentation and blank lines over to the other side's words.
import type { Change } from './changes.ts';
import { changed, isSame, type Range } from './diff.ts';
import type { Settled } from './pieces.ts';
import { indentOf, type Line, type Source } from './source.ts';
import { otherThan, type Side, type Versions } from './versions.ts';

/** How far from a change the other side's indentation is looked at. */
const NEAR = 30;

export class Spacing {
  /** For each line of the base, its line in a side that has not changed its words, or -1. */
  private readonly kept: Record<Side, Int32Array>;
  private readonly knowsCode: boolean;

  constructor(
    private readonly sources: Versions<Source>,
    changes: readonly Change[],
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

  /** A line of the base whose words neither side changed. Nothing, if they indent it in two ways and that may matter. */
  of(at: number): Settled | undefined {
    const base = this.sources.base.line(at);
    const ours = this.keptLine('ours', at);
    const theirs = this.keptLine('theirs', at);
    if (!ours || !theirs) return undefined;
    if (!this.knowsCode && new Set([base.text, ours.text, theirs.text]).size === 3) return undefined;
    const { blanks } = isSame(ours.blanks, base.blanks) ? theirs : ours;
    const lines = base.text ? [...blanks, changed(base.text, ours.text, theirs.text)] : blanks;
    return { lines, reasons: ours.text === theirs.text ? [] : ['spacing'] };
  }

  /** A side's lines, indented as the other side has indented the lines of the base that they replace or stand between. */
  reindent(lines: Line[], [from, to]: Range, side: Side): Line[] | undefined {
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
    const first = indentOf(lines[0]?.text ?? '');
    // Among equals the one that stayed counts: the other may have gone under an `if` without braces.
    const [shift] = around.sort(
      (a, b) =>
        Number(b[0] === first) - Number(a[0] === first) ||
        b[0].length - a[0].length ||
        Number(isMoved(a)) - Number(isMoved(b)),
    );
    if (!this.knowsCode && around.some(isMoved) && !around.every(isMoved)) return undefined;
    if (!shift || !isMoved(shift)) return lines;
    const [old, now] = shift;
    // The side may have made the same move itself.
    if (from < to && first === now) return lines;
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
    return lines.map((line) => ({ ...line, text: indent(indentOf(line.text)) + line.text.trimStart() }));
  }

  private keptLine(side: Side, at: number): Line | undefined {
    const own = at < 0 ? -1 : (this.kept[side][at] ?? -1);
    return own < 0 ? undefined : this.sources[side].lines[own];
  }
}
