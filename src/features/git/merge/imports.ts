// Merges imports as sets.
import type { MergeSyntax } from '../language-api.ts';
import { changed, flatMap } from './diff.ts';
import { hasWord, type Line, type Text } from './source.ts';
import { SIDES, type Versions } from './versions.ts';

export interface Import {
  line: Line;
  key: string;
  path: string;
  /** What the code calls it. A wildcard has none. */
  name?: string;
}

export function importOf(line: Line, { imports }: MergeSyntax): Import | undefined {
  const { path, alias } = imports?.exec(line.code)?.groups ?? {};
  if (!path) return undefined;
  const name = alias ?? path.slice(path.lastIndexOf('.') + 1);
  return { line, key: line.code.replace(/[\s;]+/g, ' ').trim(), path, name: name === '*' ? undefined : name };
}

/** The imports of a text, and whether the rest of it has a name. A comment counts, as documentation may link to the name. */
export function readImports({ text }: Text, syntax: MergeSyntax) {
  const start = new RegExp(String.raw`(?:${syntax.importWord ?? 'import'})(?<=^[ \t]*\w+)\s.*`, 'gm');
  const found = [...text.matchAll(start)];
  const last = found.at(-1);
  // Only the text up to the last of them is read as code.
  const code = syntax.codeOf(text.slice(0, last ? last.index + last[0].length : 0));
  const all = flatMap(found, ({ 0: row, index: offset }) => {
    const one = importOf({ text: row, code: code.slice(offset, offset + row.length), blanks: [], offset }, syntax);
    return one ? [one] : [];
  });
  const ends = [0, ...all.map(({ line }) => line.offset + line.text.length)];
  const rest = ends.map((end, at) => text.slice(end, all[at]?.line.offset));
  return { all, uses: (name: string): boolean => rest.some((part) => hasWord(part, name)) };
}

/** What is known of the whole file. */
interface ImportContext {
  /** All the imports of each version. */
  all: Versions<readonly Import[]>;
  /** The imports of the merged file, apart from the lines at hand. */
  elsewhere: readonly Import[];
  /** Whether the code of a version, or of the merged file, has a name. */
  uses(name: string, where: keyof Versions<unknown> | 'merged'): boolean;
  actsUnnamed?(line: string): boolean;
  bringsMore?: boolean;
  /** The imports stand in conditional blocks, so that one may be needed twice. */
  hasBranches: boolean;
}

/** The imports for one place. Nothing, if the sides collide in one, or two would have one name. */
export function mergeImports(here: Versions<readonly Import[]>, file: ImportContext): Import[] | undefined {
  const has = (list: readonly Import[], { key }: Import): boolean => list.some((other) => other.key === key);
  const count = (list: readonly Import[], { key }: Import): number => list.filter((other) => other.key === key).length;
  const mostOf = (one: Import): number =>
    file.hasBranches
      ? Math.max(count(file.all.ours, one) + count(file.all.theirs, one) - count(file.all.base, one), 1)
      : 1;
  const isWanted = (one: Import): boolean => {
    const { name, path, line } = one;
    const holders = SIDES.filter((side) => has(file.all[side], one));
    const remover = has(file.all.base, one) ? SIDES.find((side) => !holders.includes(side)) : undefined;
    if (count(file.elsewhere, one) >= mostOf(one)) return false;
    if (!name || file.actsUnnamed?.(line.text)) return !remover;
    const isWildcard = (other: Import): boolean => other.path === path.replace(/[^.]*$/, '*');
    // A side that has the name without the import gets it another way: it has moved, or a wildcard brings it.
    const isReplaced = (other: Import): boolean => other.name === name || isWildcard(other);
    if (remover) return file.uses(name, 'merged') && !file.uses(name, remover) && !file.all[remover].some(isReplaced);
    const [other] = SIDES.filter((side) => !holders.includes(side));
    if (other && file.all[other].some(isWildcard) && !file.all.base.some(isWildcard)) return false;
    return file.bringsMore || file.uses(name, 'merged') || !holders.some((side) => file.uses(name, side));
  };
  // One side has moved the imports that the other added to, or renamed one that the other deleted.
  const isMoved = (one: Import): boolean => has(file.elsewhere, one) && has(file.all.base, one);
  const isRenamed = (old: Import): boolean =>
    SIDES.every((side) => !has(file.all[side], old)) &&
    SIDES.filter((side) => file.all[side].some(({ name }) => name && name === old.name)).length === 1;
  const both = [...here.ours, ...here.theirs];
  const isStranded = both.some(isMoved) && both.some((one) => !has(file.all.base, one) && !has(file.elsewhere, one));
  if (isStranded || here.base.some(isRenamed)) return undefined;

  const merged = here.ours.filter((one, at) => !has(here.ours.slice(0, at), one));
  let after = 0;
  for (const one of here.theirs) {
    const known = merged.findIndex(({ key }) => key === one.key);
    const own = merged[known];
    const old = here.base.find(({ key }) => key === one.key);
    if (own && old) merged[known] = changed(old.line.text, own.line.text, one.line.text) === own.line.text ? own : one;
    if (known < 0) {
      // Among the imports that only ours has, it goes by the alphabet.
      const isBefore = (other?: Import) => other && !has(here.theirs, other) && other.path < one.path;
      while (isBefore(merged[after])) after++;
      merged.splice(after, 0, one);
    }
    after = known < 0 ? after + 1 : known + 1;
  }
  const kept = merged.filter(isWanted);
  const clashes = (a: Import, b: Import): boolean =>
    a.name !== undefined &&
    a.name === b.name &&
    !SIDES.some((side) => has(file.all[side], a) && has(file.all[side], b));
  return kept.some((a) => [...kept, ...file.elsewhere].some((b) => clashes(a, b))) ? undefined : kept;
}
