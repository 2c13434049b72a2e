// Temporary folders of running servers. Their names start with the id of the process that made them.
import { mkdirSync, mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { listFolder } from '../../base/fs/folders.ts';
import { realPath } from '../../base/fs/paths.ts';
import { userPath } from '../../base/locations.ts';
import { log } from '../../base/log.ts';
import { isRunning } from '../../base/process/is-running.ts';

/** Makes one, and deletes those that a killed process left. */
export function createTempFolder(): string {
  const parent = userPath('cache', 'servers');
  mkdirSync(parent, { recursive: true });
  for (const { name } of listFolder(parent)) {
    const pid = /^(\d+)-/.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) void deleteTempFolder(join(parent, name));
  }
  return realPath(mkdtempSync(join(parent, `${process.pid}-`)));
}

export const deleteTempFolder = (folder: string): Promise<void> =>
  rm(folder, { recursive: true, force: true }).catch(log);
