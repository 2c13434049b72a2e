import { accessSync, constants, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** The folder itself, then each parent up to the root. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export const toSlashes = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'));

/** Resolves a path that the user typed, where `~` is their home. */
export function resolveTyped(base: string, typed: string): string {
  return /^~(?:$|[\\/])/.test(typed) ? join(homedir(), typed.slice(1)) : resolve(base, typed);
}

/** Whether `path` is `folder` or lies below it. Symbolic links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const below = relative(folder, path);
  return below !== '..' && !below.startsWith(`..${sep}`) && !isAbsolute(below);
}

/** `path` as messages show it: relative when it lies below `base`. */
export function shortPath(base: string, path: string): string {
  return toSlashes(isWithin(base, path) ? relative(base, path) || '.' : path);
}

/** Resolves symbolic links, also in a path whose end does not exist yet. */
export function realPath(path: string, linksLeft = 40): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    if (parent === path) return path;
    const here = join(realPath(parent, linksLeft), basename(path));
    try {
      return linksLeft > 0 ? realPath(resolve(dirname(here), readlinkSync(here)), linksLeft - 1) : here;
    } catch {
      return here;
    }
  }
}

/** Like `stat`, with nothing for a path that is missing or out of reach. */
export function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFolder = (path: string): boolean => tryStat(path)?.isDirectory() ?? false;
export const isFile = (path: string): boolean => tryStat(path)?.isFile() ?? false;

export function isExecutable(path: string): boolean {
  if (!isFile(path)) return false;
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
