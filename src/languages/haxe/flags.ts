// Reads a Haxe command line.
import { cleanPath } from '../../features/project/ide-file.ts';

const ALIASES: Record<string, string> = {
  p: 'cp',
  'class-path': 'cp',
  L: 'lib',
  library: 'lib',
  m: 'main',
  define: 'D',
  C: 'cwd',
};
const FILE_TARGETS = ['js', 'neko', 'hl', 'python', 'lua', 'swf', 'jvm', 'cppia'];
const FOLDER_TARGETS = ['php', 'cpp', 'cs', 'java'];

export interface HaxeTarget {
  /** Its flag without dashes; `interp` for the compiler's own interpreter, and empty when there is none. */
  name: string;
  output: string;
  isFolder: boolean;
}

/** A flag's usual name, without dashes; empty for any other word. */
export function flagName(word: string): string {
  const name = /^--?(.+)/.exec(word)?.[1] ?? '';
  return Object.hasOwn(ALIASES, name) ? (ALIASES[name] ?? name) : name;
}

const takesPath = (flag: string): boolean =>
  ['cp', 'cwd', 'swf-lib', 'net-lib', 'java-lib', ...FILE_TARGETS, ...FOLDER_TARGETS].includes(flagName(flag));

/** Each build of a command line: `--next` starts another, and what precedes `--each` belongs to all. */
export function buildsOf(args: readonly string[]): string[][] {
  const each = args.indexOf('--each');
  const shared = args.slice(0, Math.max(each, 0));
  const builds: string[][] = [[...shared]];
  for (const word of args.slice(each + 1)) {
    if (word === '--next') builds.push([...shared]);
    else builds.at(-1)?.push(word);
  }
  return builds;
}

export const valuesOf = (args: readonly string[], name: string): string[] =>
  args.flatMap((word, index) => (flagName(word) === name ? (args[index + 1] ?? []) : []));

/** The arguments without these flags and their values. */
export const withoutFlags = (args: readonly string[], names: readonly string[]): string[] =>
  args.filter((word, index) => !names.includes(flagName(word)) && !names.includes(flagName(args[index - 1] ?? '')));

export const mainOf = (args: readonly string[]): string | undefined =>
  ['main', 'run', 'x'].flatMap((name) => valuesOf(args, name))[0];

export function targetOf(args: readonly string[]): HaxeTarget {
  for (const [index, word] of args.entries()) {
    const name = flagName(word);
    if (['interp', 'run', 'x'].includes(name)) return { name: 'interp', output: '', isFolder: false };
    const isFolder = FOLDER_TARGETS.includes(name);
    if (isFolder || FILE_TARGETS.includes(name)) return { name, output: cleanPath(args[index + 1] ?? ''), isFolder };
  }
  return { name: '', output: '', isFolder: false };
}

/** One build's class paths, libraries and defines: what another target or main class can share with it. */
export function commonArguments(args: readonly string[]): string[] {
  const run = args.findIndex((word) => flagName(word) === 'run');
  const own = (run < 0 ? args : args.slice(0, run)).filter((word) => !['interp', 'no-output'].includes(flagName(word)));
  return withoutFlags(own, ['main', 'x', 'cmd', ...FILE_TARGETS, ...FOLDER_TARGETS]);
}

/** The words of one line of an .hxml: a flag and one value, or a single word. */
export function lineWords(line: string): string[] {
  const text = line.trim();
  if (!text || text.startsWith('#')) return [];
  const unquoted = (value: string): string => value.replace(/^"(.*)"$/s, '$1');
  const gap = text.search(/\s/);
  if (!text.startsWith('-') || gap < 0) return [unquoted(text)];
  const [flag, value] = [text.slice(0, gap), unquoted(text.slice(gap).trim())];
  // Haxe on Linux takes a backslash for part of the name.
  return [flag, takesPath(flag) ? value.replaceAll('\\', '/') : value];
}
