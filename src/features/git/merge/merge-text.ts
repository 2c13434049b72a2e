// Runs the resolver on the text of a conflicted file, and keeps its line ends, byte order mark and final newline.
import type { Language } from '../../../core/app/language.ts';
import { markerOf } from '../conflicts/markers.ts';
import { changed, flatMap, isSame } from './diff.ts';
import { MergeModel } from './model.ts';
import { type Piece, REASONS, type Reason } from './pieces.ts';
import { resolvePieces } from './resolver.ts';
import { Text } from './source.ts';
import { findSyntax } from './syntax.ts';
import { EACH, mapVersions, SIDES, VERSIONS, type Versions } from './versions.ts';

/** Lines that the resolver wrote, and why. */
export interface Decision {
  reason: string;
  /** Where they start in the merged text, from 0. */
  row: number;
  lines: string[];
}

export interface Merged {
  text: string;
  decisions: Decision[];
  /** How many conflicts still have markers. */
  left: number;
}

const BOM = '\ufeff';

/** The lines as git counts them: only a line feed ends one, and none follows the last. */
export function gitLines(text: string): string[] {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** `result` is the file as it is now. Gives nothing if no conflict in it can be settled, or why it was not tried. */
export async function mergeFile(
  languages: readonly Language[],
  file: string,
  versions: Versions<string>,
  result: string,
  markerSize: number,
): Promise<Merged | string | undefined> {
  const syntax = await findSyntax(languages, file, versions.ours);
  const isCrlf = (text: string): boolean => text.includes('\r\n') && !/(?<!\r)\n/.test(text);
  const agreed = (has: (text: string) => boolean): boolean =>
    changed(has(versions.base || versions.ours), has(versions.ours), has(versions.theirs));
  // Where a version mixes line ends, each line keeps its own.
  const isMixed = VERSIONS.some((name) => versions[name].includes('\r\n') && !isCrlf(versions[name]));
  const hasCrlf = VERSIONS.some((name) => isCrlf(versions[name]));
  const plain = (text: string): string => {
    const own = isMixed || !(isCrlf(text) || hasCrlf) ? text : text.replaceAll('\r\n', '\n');
    // A conflict on the first line moves the byte order mark down, behind a marker.
    const isMark = (at: number): boolean =>
      at === 0 ||
      (own[at - 1] === '\n' &&
        markerOf(own.slice(own.lastIndexOf('\n', at - 2) + 1, at - 1), markerSize) !== undefined);
    return own.replaceAll(BOM, (mark, at) => (isMark(at) ? '' : mark));
  };
  const whole = mapVersions(versions, (text) => new Text(plain(text), syntax));
  const model = new MergeModel(
    mapVersions(whole, ({ text }) => gitLines(text)),
    gitLines(plain(result)),
    markerSize,
  );
  const open = model.regions.flatMap((region) => region.open);
  const first = open[0];
  const last = open.at(-1);
  if (!first || !last) return undefined;

  const marks = model.result.slice(...first.whole);
  const baseMark = model.result[first.ours[1]] ?? '';
  const pieces = resolvePieces(model, whole);
  if (typeof pieces === 'string') return pieces;
  const { lines, decisions, left } = render(pieces, ({ base, ours, theirs }) => [
    marks[0] ?? '',
    ...ours,
    ...(markerOf(baseMark, markerSize) === '|' ? [baseMark, ...base] : []),
    model.result[first.theirs[0] - 1] ?? '',
    ...theirs,
    marks.at(-1) ?? '',
  ]);
  if (left > 0 && decisions.length === 0) return undefined;
  const end = !isMixed && (isCrlf(result) || agreed(isCrlf)) ? '\r\n' : '\n';
  // Git puts a line end before a marker, whether or not the side had one.
  const endsOpen = last.whole[1] === model.result.length && markerOf(lines.at(-1) ?? '', markerSize) !== '>';
  const hasFinal = endsOpen ? agreed((text) => text.endsWith('\n')) : result.endsWith('\n');
  const hasBom = first.whole[0] === 0 ? agreed((text) => text.startsWith(BOM)) : result.startsWith(BOM);
  return { text: (hasBom ? BOM : '') + lines.join(end) + (hasFinal && lines.length > 0 ? end : ''), decisions, left };
}

function render(pieces: readonly Piece[], withMarkers: (versions: Versions<string[]>) => string[]) {
  const runs: Piece[][] = [];
  const kindOf = ({ settled }: Piece) => settled && settled.reasons.length > 0;
  for (const piece of pieces) {
    const run = runs.at(-1);
    if (run?.[0] && kindOf(run[0]) === kindOf(piece)) run.push(piece);
    else runs.push([piece]);
  }
  const parts: string[][] = [];
  const decisions: Decision[] = [];
  let row = 0;
  let left = 0;
  for (const run of runs) {
    const isLeft = !run[0]?.settled;
    const lines = isLeft ? markRun(run, withMarkers) : flatMap(run, ({ settled }) => settled?.lines ?? []);
    const reasons = new Set(flatMap(run, ({ settled }) => settled?.reasons ?? []));
    if (reasons.size > 1) reasons.delete('neighbours');
    const names = (Object.keys(REASONS) as Reason[]).filter((name) => reasons.has(name)).map((name) => REASONS[name]);
    if (names.length > 0) decisions.push({ reason: names.join(', '), row, lines });
    parts.push(lines);
    row = row + lines.length;
    left = left + Number(isLeft);
  }
  return { lines: flatMap(parts, (lines) => lines), decisions, left };
}

/** As git does, this keeps outside the markers the first and last lines that the sides share. */
function markRun(run: readonly Piece[], withMarkers: (versions: Versions<string[]>) => string[]): string[] {
  const whole = mapVersions(EACH, (name) => flatMap(run, (piece) => piece.versions[name]));
  const { base, ours, theirs } = whole;
  const shortest = Math.min(...SIDES.map((side) => whole[side].length));
  let head = 0;
  let tail = 0;
  while (head < shortest && ours[head] === theirs[head]) head++;
  while (head + tail < shortest && ours.at(-tail - 1) === theirs.at(-tail - 1)) tail++;
  const inner = (lines: string[]): string[] => lines.slice(head, lines.length - tail);
  const ownBase = isSame(base.slice(0, head), ours.slice(0, head)) ? base.slice(head) : base;
  const marked = withMarkers({ base: ownBase, ours: inner(ours), theirs: inner(theirs) });
  return [...ours.slice(0, head), ...marked, ...ours.slice(ours.length - tail)];
}
