// Most of a file is far from its conflicts. The resolver works on versions with one line in place of each such stretch.
import type { MergeSyntax } from '../language-api.ts';
import { flatMap, type Range } from './diff.ts';
import { bracketAt } from './source.ts';
import { EACH, mapVersions, type Versions } from './versions.ts';

/** The lines that stay on each side of a conflict. */
const MARGIN = 3;

interface Folded {
  versions: Versions<string[]>;
  /** The lines that each stand-in is for. */
  folds: ReadonlyMap<string, string[]>;
}

/** `parts` follow each other. A part that the versions share is the same array in each. */
export function fold(parts: readonly Versions<readonly string[]>[], syntax: MergeSyntax | undefined): Folded {
  const folds = new Map<string, string[]>();
  // Markup has no statement that could stand in.
  const texts =
    syntax && !syntax.isMarkup ? parts.map(({ ours }) => (ours.length > 0 ? `${ours.join('\n')}\n` : '')) : [];
  const code = syntax?.codeOf(texts.join('')) ?? '';
  let offset = 0;
  const kept = parts.map((part, at) => {
    const { ours } = part;
    const [from, to] = code && ours === part.base ? findWhole(code, offset, ours) : [0, 0];
    offset += texts[at]?.length ?? 0;
    if (to - from < MARGIN) return part;
    const standIn = `\u0001${folds.size};`;
    folds.set(standIn, ours.slice(from, to));
    const lines = ours.toSpliced(from, to - from, standIn);
    return mapVersions(part, () => lines);
  });
  return { versions: mapVersions(EACH, (name) => flatMap(kept, (part) => part[name])), folds };
}

/** The longest run of whole statements or members, away from both ends. The lines start at `offset` in `code`. */
function findWhole(code: string, offset: number, lines: readonly string[]): Range {
  let best: Range = [0, 0];
  /** For each open bracket, where the first statement inside it ended, or 0. */
  const starts = [0];
  for (let at = 0; at < lines.length - MARGIN; at++) {
    const line = lines[at] ?? '';
    const from = offset;
    offset += line.length + 1;
    if (at < MARGIN) continue;
    for (let column = from; column < offset; column++) {
      const kind = bracketAt(code, column);
      if (kind > 0) starts.push(0);
      else if (kind < 0 && starts.length > 1) starts.pop();
      else if (kind < 0) starts[0] = 0;
    }
    const last = lines[at + 1]?.trim() ? -1 : line.trimEnd().length - 1;
    if (last < 0 || !';}'.includes(code.charAt(from + last))) continue;
    const start = (starts[starts.length - 1] ||= at + 1);
    if (at + 1 - start > best[1] - best[0]) best = [start, at + 1];
  }
  return best;
}
