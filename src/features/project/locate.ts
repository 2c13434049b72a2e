import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { listFolder } from '../../base/fs/folders.ts';

/**
 * Resolves a path that is written in a project file. Files written on Windows may spell a name in another letter case
 * than the disk does, so a missing name falls back to one that differs only in case.
 */
export function locate(root: string, path: string): string {
  const exact = resolve(root, path);
  if (existsSync(exact) || dirname(exact) === exact) return exact;
  const parent = locate(root, dirname(exact));
  const wanted = basename(exact);
  const names = listFolder(parent).map(({ name }) => name);
  return join(
    parent,
    names.includes(wanted) ? wanted : (names.find((name) => name.toLowerCase() === wanted.toLowerCase()) ?? wanted),
  );
}

/** A project's source folders, as absolute paths. */
export function sourceFolders({ root, sources }: { root: string; sources: readonly string[] }): string[] {
  return sources.map((source) => locate(root, source));
}
