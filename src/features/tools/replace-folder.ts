import { lstatSync, mkdirSync, mkdtempSync, renameSync, symlinkSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { listFolder } from '../../base/fs/folders.ts';
import { realPath } from '../../base/fs/paths.ts';

/**
 * Makes `path` the folder that `fill` fills, or leaves it as it was. A conda environment cannot be moved once made, so
 * each copy has a lasting folder of its own, and `path` is a link to the finished one. The caller holds a lock.
 */
export async function replaceFolder(path: string, fill: (folder: string) => Promise<void>): Promise<void> {
  const copies = join(realPath(dirname(path)), '.copies', basename(path));
  mkdirSync(copies, { recursive: true });
  try {
    const folder = mkdtempSync(join(copies, 'v'));
    await fill(folder);
    const link = `${folder}.link`;
    // A junction, which Windows allows to everyone, needs an absolute target.
    symlinkSync(process.platform === 'win32' ? folder : relative(realPath(dirname(path)), folder), link, 'junction');
    const old = lstatSync(path, { throwIfNoEntry: false });
    if (old && (old.isDirectory() || process.platform === 'win32')) renameSync(path, `${folder}.old`);
    renameSync(link, path);
  } finally {
    // This also takes what an install that was killed left here.
    const unused = listFolder(copies)
      .map(({ name }) => join(copies, name))
      .filter((copy) => copy !== realPath(path));
    await Promise.all(unused.map((copy) => rm(copy, { recursive: true, force: true })));
  }
}
