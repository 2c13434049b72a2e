import { type BigIntStats, lstatSync, readdirSync, rmdirSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { isWithin, realPath } from '../../base/fs/paths.ts';
import { fromBytes, parentsOf, toBytes } from './names.ts';
import type { Repository } from './repository.ts';

/** The files of a working tree, as git sees them: never through a symbolic link. Make a new one after a change. */
export class WorkTree {
  private readonly folders = new Map<string, boolean>();

  constructor(private readonly repo: Repository) {}

  absolute = (path: string): Buffer => toBytes(`${this.repo.root}/${path}`);

  stat(path: string): BigIntStats | undefined {
    const parent = path.slice(0, Math.max(path.lastIndexOf('/'), 0));
    return this.isFolder(parent) ? lstatSync(this.absolute(path), { bigint: true, throwIfNoEntry: false }) : undefined;
  }

  /** A file or a link, which is all that git can keep. */
  file(path: string): BigIntStats | undefined {
    const info = this.stat(path);
    return info?.isFile() || info?.isSymbolicLink() ? info : undefined;
  }

  isFolder(path: string): boolean {
    const known = this.folders.get(path) ?? (path === '' || this.stat(path)?.isDirectory() === true);
    this.folders.set(path, known);
    return known;
  }

  isRepository = (path: string): boolean => this.stat(`${path}/.git`) !== undefined;

  /** What else writing a file would destroy: all below it, or what is in place of its folder. A repository counts as its `.git/`. */
  findInTheWay(path: string): string[] {
    return this.isFolder(path)
      ? this.below(path)
      : parentsOf(path).filter((parent) => !this.isFolder(parent) && this.stat(parent));
  }

  /** Deletes files, and the folders that this leaves empty, except the one that the user is in. */
  remove(paths: readonly string[]): void {
    const files = [...new Set(paths)].filter((path) => this.file(path));
    for (const path of files) unlinkSync(this.absolute(path));
    const cwd = realPath(this.repo.ctx.cwd);
    for (const folder of [...new Set(files.flatMap(parentsOf))].sort().reverse()) {
      const path = this.absolute(folder);
      if (!isWithin(join(this.repo.root, folder), cwd) && readdirSync(path).length === 0) rmdirSync(path);
    }
  }

  private below(folder: string): string[] {
    if (this.isRepository(folder)) return [`${folder}/.git/`];
    return readdirSync(this.absolute(folder), 'buffer').flatMap((name) => {
      const path = `${folder}/${fromBytes(name)}`;
      return this.isFolder(path) ? this.below(path) : path;
    });
  }
}
