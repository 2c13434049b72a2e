// Finds the decisions that would use a name which is gone.
import type { Change } from './changes.ts';
import { flatMap } from './diff.ts';
import type { MergeModel, Region } from './model.ts';
import type { Piece } from './pieces.ts';
import { hasWord, namesIn, type Source, type Text } from './source.ts';
import { type Lines, mapSides, otherThan, type Side, type Versions } from './versions.ts';

const KEYWORD = 'return|throw|new|else|case|in|is|as|instanceof|extends|implements|throws|import|yield|assert|println';
/** A name after a type or a word such as `var`. */
const DECLARED = new RegExp(
  String.raw`[\w>\]](?<!\b(?:${KEYWORD})|[-= ]>)[ \t]+([\p{L}_$][\w$]*)(?=\s*(?:=(?!=)|:(?!:)|[;,)]))`,
  'gu',
);

/** A side that has dropped the last of such a word has taken nothing away. */
const RESERVED = new Set([
  ...KEYWORD.split('|'),
  ...namesIn('public protected private static final override inline class function var def void int long double'),
  ...namesIn('boolean if for while switch break continue try catch finally this super null true false'),
]);

export const declaredIn = (code: string): string[] => [...code.matchAll(DECLARED)].map((found) => found[1] ?? '');

/** The parameter of a lambda or of Haxe, the variable of a loop, or the id of a component. */
const BOUND = /\b(\w+)(?=(?:\s*,\s*\w+)*\)?\s*->)|[(,]\s*\??(\w+)(?=\s*:(?!:)|\s+in\b)|\bid="(\w+)"/g;
/** Code inside a string. */
const EMBEDDED = /(?<=\$)\w+|\{[^{}\n]*\}/g;

const declares = (line: string, name: string): boolean =>
  line.includes(name) &&
  (declaredIn(line).includes(name) || [...line.matchAll(BOUND)].some((found) => found.slice(1).includes(name)));

/** How often some lines have a name, other than after a dot. */
function countUses(lines: Lines, name: string): number {
  const parts = lines.join('\n').split(name);
  return parts.filter((part, at) => at > 0 && !/^\w/.test(part) && !/[\w.]/.test(parts[at - 1]?.at(-1) ?? '')).length;
}

/** Whether, in a conflict, one side has a new use of a name, and `side` has taken away the declaration that it means. */
function hasLostDeclaration({ versions, regions }: MergeModel, name: string, side: Side): boolean {
  const [{ base }, user] = [versions, otherThan(side)];
  const linesOf = (version: keyof typeof versions, region: Region): Lines =>
    versions[version].slice(...region[version]);
  const declaresName = (line: string): boolean => declares(line, name);
  const countDeclarations = (lines: Lines): number => lines.filter(declaresName).length;
  const declared = flatMap([...base.entries()], ([at, line]) => (declaresName(line) ? [at] : []));
  return (declared.length > 0 ? regions : []).some((region) => {
    const [old, own] = region.open.length > 0 ? [linesOf('base', region), linesOf(user, region)] : [[], []];
    if (countUses(own, name) <= countUses(old, name) || countDeclarations(own) > countDeclarations(old)) return false;
    const at = declared.findLast((line) => line < region.base[1]) ?? declared[0] ?? 0;
    const home = regions.find(({ base: [from, to] }) => from <= at && at < to);
    return home !== undefined && countDeclarations(linesOf(side, home)) === 0;
  });
}

/** The places where one side starts to use a name that the other has renamed or removed. */
export function findStaleNames(
  decided: readonly Piece[],
  sources: Versions<Source>,
  whole: Versions<Text>,
  model: MergeModel,
): Piece[] {
  const removed = mapSides((side) => model.removed[side].join('\n'));
  const codeOf = ({ side, start, end }: Change): string => {
    const embedded = sources[side].textOn(start, end).match(EMBEDDED) ?? [];
    return [sources[side].codeOn(start, end), ...embedded].join(' ');
  };
  const changes = flatMap(decided, ({ place }) => place?.changes ?? []);
  const written = mapSides((side) => changes.map((one) => (one.side === side ? codeOf(one) : '')).join('\n'));
  // The first test of each spares reading the whole file.
  const isNowhere = (name: string, side: Side): boolean =>
    !hasWord(written[side], name) && !whole[side].has(name) && whole.base.has(name);
  const isUndeclared = (name: string, side: Side): boolean =>
    model.removed[side].some((line) => declares(line, name)) && hasLostDeclaration(model, name, side);
  const known = mapSides(() => new Map<string, boolean>());
  const isGone = (name: string, side: Side): boolean => {
    if (RESERVED.has(name) || !hasWord(removed[side], name)) return false;
    const gone = known[side].get(name) ?? (isNowhere(name, side) || isUndeclared(name, side));
    known[side].set(name, gone);
    return gone;
  };
  return decided.filter(({ place, settled }) =>
    place?.changes.some((change) =>
      namesIn(codeOf(change)).some(
        (name) =>
          isGone(name, otherThan(change.side)) &&
          settled?.lines.some((line) => hasWord(line, name) || line.includes(`$${name}`)),
      ),
    ),
  );
}
