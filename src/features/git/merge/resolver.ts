// Settles the conflicts of one file that are no real collisions. A wrong merge costs far more than one that is left.
import type { MergeSyntax } from '../language-api.ts';
import { dropHandedBlanks } from './blanks.ts';
import { findCrossed, findHalfOpen, findUnbalanced, joinBlocks, skeletonOf } from './blocks.ts';
import { type Change, findChanges } from './changes.ts';
import { flatMap, isSame } from './diff.ts';
import { findDoubtful } from './doubts.ts';
import { fold } from './fold.ts';
import { type Import, importOf, mergeImports, readImports } from './imports.ts';
import type { MergeModel } from './model.ts';
import { settleNamesakes } from './namesakes.ts';
import { findOpenParts } from './open-parts.ts';
import { findPlaces, type Piece, type Place } from './pieces.ts';
import { Settler } from './settle.ts';
import { Source, Text, textsOf, wordDepth } from './source.ts';
import { EACH, mapVersions, SIDES, type Side, VERSIONS, type Versions } from './versions.ts';

/** Where the sides have several ancestors, git merges those into the base, and leaves its markers in that. */
const INNER_MARKER = /^(?:<{9,}|>{9,}) /;

/** The merged file in pieces, or why it was not tried. */
export function resolvePieces(model: MergeModel, whole: Versions<Text>, mayFold = true): Piece[] | string {
  const { syntax } = whole.base;
  const known = new Map<string, string>();
  const parts = findOpenParts(model);
  if (!parts) return 'its markers are in a re-indented block, and do not line up with the sides';
  const { versions: folded, folds } = fold(parts, mayFold ? syntax : undefined);
  const sources = mapVersions(folded, (lines) => new Source(lines, syntax, known));
  // The file with one side's halves may be broken although the side is not, as git has merged the rest.
  const broken = SIDES.every((side) => sources[side].parses())
    ? undefined
    : SIDES.find((side) => !whole[side].parses());
  if (broken) return `${broken === 'ours' ? 'our' : 'their'} version does not parse`;
  const changes = SIDES.flatMap((side) => findChanges(sources.base, sources[side], side));
  const hasFold = (from: number, to: number): boolean =>
    sources.base.lines.slice(from, to).some(({ text }) => folds.has(text));
  if (changes.some(({ from, to }) => hasFold(from, to))) return resolvePieces(model, whole, false);
  changes.sort((a, b) => a.from - b.from || a.to - b.to);
  const settler = new Settler(sources, changes, whole, model.moved);
  const isImport = ({ side, from, to, start, end }: Change): boolean =>
    importsIn(sources.base, from, to) !== undefined && importsIn(sources[side], start, end) !== undefined;
  const joins = (place: Place, next: Change): boolean => {
    const [last = next] = place.changes.slice(-1);
    if (isImport(next) && place.changes.every(isImport))
      return importsIn(sources.base, place.base[1], next.from) !== undefined;
    if (next.from === place.base[1] && place.base[0] < next.to && isImport(next) !== isImport(last)) return false;
    return next.low <= place.base[1] || place.changes.some(({ high }) => next.low <= high);
  };

  const pieces: Piece[] = [];
  const at = { base: 0, ours: 0, theirs: 0 };
  const addShared = (end: number): void => {
    let run: string[] | undefined;
    for (; at.base < end; at.base++, at.ours++, at.theirs++) {
      const { text, blanks } = sources.ours.line(at.ours);
      const theirs = sources.theirs.line(at.theirs);
      if (text && text === theirs.text && isSame(blanks, theirs.blanks)) {
        if (!run) pieces.push(shared((run = [])));
        for (const blank of blanks) run.push(blank);
        const hidden = folds.get(text);
        if (hidden) pieces.push({ ...shared(hidden), isFolded: true }, shared((run = [])));
        else run.push(text);
        continue;
      }
      const versions = mapVersions(sources, (source, name) => {
        const { blanks, text } = source.line(at[name]);
        return text ? [...blanks, text] : blanks;
      });
      pieces.push({ versions, settled: settler.spacing.of(at.base) });
      run = undefined;
    }
  };
  const imports = new Map<Piece, Versions<Import[]>>();
  const settlesWhole = (block: Place): boolean => !hasFold(...block.base) && settler.byContaining(block) !== undefined;
  for (const place of joinBlocks(findPlaces(changes, at, joins), sources, settlesWhole)) {
    addShared(place.base[0]);
    const piece: Piece = { place, versions: mapVersions(settler.linesOf(place), textsOf) };
    const { base, ours, theirs } = mapVersions(sources, (source, name) => importsIn(source, ...place[name]));
    if (isSame(piece.versions.ours, piece.versions.theirs)) piece.settled = { lines: piece.versions.ours, reasons: [] };
    else if (piece.versions.base.some((line) => INNER_MARKER.test(line))) piece.settled = undefined;
    else if (base && ours && theirs) imports.set(piece, { base, ours, theirs });
    else piece.settled = place.isBlock ? settler.byContaining(place) : settler.settle(place);
    pieces.push(piece);
    for (const name of VERSIONS) at[name] = place[name][1];
  }
  addShared(sources.base.lines.length);

  const rest = pieces.filter((piece) => !imports.has(piece));
  const leave = (found: readonly Piece[]): boolean => {
    for (const piece of found) piece.settled = undefined;
    return found.length > 0;
  };
  leave(findDoubtful(rest, sources, whole, model));
  leave(findCrossed(rest, sources));
  leave(findUnbalanced(rest, sources, whole));
  settleNamesakes(rest, sources, whole, model);
  while (leave(findHalfOpen(rest, sources)));
  if (syntax && imports.size > 0) settleImports(pieces, imports, whole, syntax);
  dropHandedBlanks(pieces);
  const breaks = (side: Side): boolean => !skeletonOf(pieces, syntax, side).parses();
  const isBroken = pieces.every(({ settled }) => settled)
    ? breaks('ours')
    : SIDES.every((side) => breaks(side) && sources[side].parses());
  return isBroken ? 'the merged file would not parse' : pieces;
}

const shared = (lines: string[]): Piece => ({
  versions: mapVersions(EACH, () => lines),
  settled: { lines, reasons: [] },
});

/** The imports on some lines. Nothing, if any of them is something else. */
function importsIn(source: Source, from: number, to: number): Import[] | undefined {
  const imports: Import[] = [];
  for (let at = from; at < to; at++) {
    const found = source.syntax && importOf(source.line(at), source.syntax);
    if (!found) return undefined;
    imports.push(found);
  }
  return imports;
}

/** Imports come last, since it depends on the rest which of them are needed. */
function settleImports(
  pieces: readonly Piece[],
  places: ReadonlyMap<Piece, Versions<Import[]>>,
  whole: Versions<Text>,
  syntax: MergeSyntax,
): void {
  const rest = flatMap(pieces, (piece) =>
    places.has(piece) ? [] : (piece.settled?.lines ?? [...piece.versions.ours, ...piece.versions.theirs]),
  );
  const versions = mapVersions(whole, (text) => readImports(text, syntax));
  const merged = readImports(new Text(rest.join('\n'), syntax), syntax);
  const hasImportInBlock = (side: Side): boolean =>
    versions[side].all.some(({ line }) => wordDepth(syntax, whole[side].text.slice(0, line.offset)) > 0);
  const file = {
    all: mapVersions(versions, ({ all }) => all),
    elsewhere: merged.all,
    uses: (name: string, where: keyof typeof versions | 'merged') =>
      (where === 'merged' ? merged : versions[where]).uses(name),
    actsUnnamed: syntax.actsUnnamed,
    hasBranches: syntax.branch !== undefined && SIDES.some(hasImportInBlock),
    bringsMore: syntax.importsBringMore,
  };
  for (const [piece, here] of places) {
    const kept = mergeImports(here, file);
    if (!kept) continue;
    file.elsewhere.push(...kept);
    const lines = kept.map(({ line, path }, at) => {
      const first = here.ours[0] ?? here.theirs[0];
      // A blank line parts groups of imports, and stays where a group starts.
      const isInGroup = kept[at - 1]?.path.split('.')[0] === path.split('.')[0];
      const wasFirst = SIDES.some((side) => here[side][0]?.line === line);
      return { ...line, blanks: at === 0 ? (first?.line.blanks ?? []) : isInGroup && wasFirst ? [] : line.blanks };
    });
    piece.settled = { lines: textsOf(lines), reasons: ['imports'] };
  }
}
