import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { systemCode } from '../../base/errors.ts';
import { toSlashes } from '../../base/fs/paths.ts';
import { userPath } from '../../base/locations.ts';

/** Moves files and folders to a new folder in Shine's state, from where the user can take them back. Gives it. */
export function discard(name: string, paths: readonly string[]): string {
  const removed = userPath('state', 'removed');
  mkdirSync(removed, { recursive: true });
  const folder = mkdtempSync(join(removed, `${name}-`));
  for (const path of paths) {
    const target = join(folder, basename(path));
    try {
      renameSync(path, target);
    } catch (error) {
      if (systemCode(error) !== 'EXDEV') throw error;
      cpSync(path, target, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
      rmSync(path, { recursive: true });
    }
  }
  return toSlashes(folder);
}
