// LSP's globs: `*`, `?`, `**`, `{a,b}`, `[0-9]` and `[!0-9]`. Every other character stands for itself, also those that
// the libraries for shell globs read as syntax: parentheses, `|`, `+`, `!`, quotes and backslashes.
import { isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import { isVisible } from '../../base/fs/folders.ts';
import { isFolder, isWithin, toSlashes } from '../../base/fs/paths.ts';

export interface Glob {
  /** The folder that holds every match. */
  base: string;
  matches(file: string): boolean;
  /** Whether to watch a folder. A hidden one, or node_modules, is watched only if the pattern names it. */
  reaches(folder: string): boolean;
}

const CLASS = /\[(!?)(\]?[^\]/]+|\])\]/gu;
const TOKEN = new RegExp(`${CLASS.source}|\\*+|.`, 'gsu');

/**
 * One glob for each choice in the pattern's braces. A relative pattern starts at `base`. With `wholePath`, its leading
 * `**` starts at the file system's root, so that the names after it may be those of `base`.
 */
export function parseGlob(pattern: string, base: string, wholePath = false): Glob[] {
  // Servers do not escape the paths that they put into patterns, so the folders that exist are taken literally.
  const [start, rest] = isAbsolute(pattern) ? splitBase(pattern, base, isFolder) : [base, [toSlashes(pattern)]];
  return expandBraces(rest.join('/')).map((choice) => {
    const [folder, parts] = splitBase(choice, start, (_path, name) => !/[*?[]/.test(name));
    const source = parts.map((part) => (part === '**' ? '(?:/[^/]+)*' : `/${part.replace(TOKEN, translate)}`));
    const fits = new RegExp(`^${source.join('')}$`, 'u');
    return {
      base: folder,
      matches: (file) =>
        isWithin(folder, file) && fits.test(['', ...namesBelow(wholePath ? parse(file).root : folder, file)].join('/')),
      reaches: (path) =>
        isWithin(folder, path) &&
        (parts.includes('**') || namesBelow(folder, path).length < parts.length) &&
        namesBelow(folder, path).every((name) => isVisible(name) || parts.includes(name)),
    };
  });
}

const namesBelow = (folder: string, path: string): string[] => relative(folder, path).split(sep).filter(Boolean);

/** Moves a pattern's leading literal folders to its base. */
function splitBase(
  pattern: string,
  from: string,
  isLiteral: (path: string, name: string) => boolean,
): [string, string[]] {
  const { root } = parse(pattern);
  const parts = toSlashes(pattern.slice(root.length)).split('/').filter(Boolean);
  let base = resolve(from, root);
  while (parts[0] && parts.length > 1 && isLiteral(join(base, parts[0]), parts[0]))
    base = join(base, parts.shift() ?? '');
  return [base, parts];
}

function expandBraces(pattern: string): string[] {
  const masked = pattern.replace(CLASS, ({ length }) => ' '.repeat(length));
  const group = /\{[^{}]*\}/.exec(masked);
  if (!group) return [pattern];
  const [before, after] = [pattern.slice(0, group.index), pattern.slice(group.index + group[0].length)];
  const choices = [...group[0].matchAll(/(?<=[{,])[^,}]*/g)].map(({ 0: { length }, index }) =>
    pattern.slice(group.index + index, group.index + index + length),
  );
  return [...new Set(choices.flatMap((choice) => expandBraces(before + choice + after)))];
}

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;
const literal = (character: string): string => `\\u{${codeOf(character).toString(16)}}`;

function translate(token: string, negated?: string, members?: string): string {
  if (members === undefined) return token.startsWith('*') ? '[^/]*' : token === '?' ? '[^/]' : literal(token);
  const ranges = members.replace(/(.)(?:-(.))?/gsu, (_range, from: string, to: string = from) =>
    codeOf(from) <= codeOf(to) ? `${literal(from)}-${literal(to)}` : '',
  );
  return `(?!/)[${negated ? '^' : ''}${ranges}]`;
}
