// Lists the files of a recording's file sets.
import { join, sep } from 'node:path';
import { filesBelow } from '../../../base/fs/folders.ts';
import { toSlashes } from '../../../base/fs/paths.ts';
import type { CompilerCall, FileSet, SourceSet } from '../recording/types.ts';

const WILDCARDS: Record<string, string> = { '*': '[^/]*', '?': '[^/]' };

/** Tests a relative path against Ant's patterns. */
export function antMatcher(patterns: readonly string[]): (path: string) => boolean {
  const sources = patterns.map((pattern) =>
    pattern
      .replaceAll('\\', '/')
      .replace(/\/$/, '/**')
      .split('/')
      .filter((part, index, parts) => part && !(part === '**' && parts[index - 1] === '**'))
      .map((part) =>
        part === '**'
          ? '(?:/[^/]+)*'
          : `/${part.replace(/\*+/g, '*').replace(/[*?$()+.[\]^{|}]/g, (sign) => WILDCARDS[sign] ?? `\\${sign}`)}`,
      )
      .join(''),
  );
  const regex = new RegExp(`^(?:${sources.join('|')})$`, 'u');
  return (path) => regex.test(`/${toSlashes(path)}`);
}

/** Every file below a folder, hidden ones too, by its relative path. */
export function namesBelow(folder: string): string[] {
  const { length } = join(folder, sep);
  return filesBelow(folder, () => true).map((file) => file.slice(length));
}

export function listNames({ folder, includes, excludes }: FileSet): string[] {
  const [isIncluded, isExcluded] = [antMatcher(includes.length ? includes : ['**']), antMatcher(excludes)];
  return namesBelow(folder).filter((name) => isIncluded(name) && !isExcluded(name));
}

export const listFiles = (set: FileSet): string[] => listNames(set).map((name) => join(set.folder, name));

export function listSources({ language, sources }: CompilerCall): string[] {
  const suffix = language === 'groovy' ? /\.(java|groovy)$/ : /\.java$/;
  return [...new Set(sources.flatMap(listFiles))].filter((file) => suffix.test(file));
}

/** The plain resources, by the file that the tool copies each to. */
export function listResources({ resources }: SourceSet): Map<string, string> {
  return new Map(
    resources.flatMap((set) => listNames(set).map((name) => [join(set.output, name), join(set.folder, name)])),
  );
}
