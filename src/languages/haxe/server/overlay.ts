import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { listFolder } from '../../../base/fs/folders.ts';
import { isWithin } from '../../../base/fs/paths.ts';
import { log } from '../../../base/log.ts';
import { shortHash } from '../../../base/text/hash.ts';

export interface Copy {
  file: string;
  classPath: string;
  text: string;
}

/**
 * Copies of unsaved files, in folders that stand before the project's own on the class path. The display protocol takes
 * the text of just one file, and would read all others from disk.
 */
export class Overlay {
  private copies = new Map<string, Copy>();
  private readonly classPaths = new Map<string, string>();
  private readonly linked = new Set<string>();

  constructor(private readonly folder: string) {}

  /** The folder that holds the copies from one class path. */
  folderOf(classPath: string): string {
    const folder = this.classPaths.get(classPath) ?? join(this.folder, shortHash(classPath));
    this.classPaths.set(classPath, folder);
    return folder;
  }

  /** Where a file's copy is, if it has one. */
  pathOf(file: string): string | undefined {
    const copy = this.copies.get(file);
    return copy && this.placeOf(copy);
  }

  /** The file that a path of the compiler's stands for. */
  originalOf(path: string): string {
    for (const [classPath, folder] of this.classPaths) {
      if (isWithin(folder, path)) return join(classPath, relative(folder, path));
    }
    return path;
  }

  /** Replaces all copies with these. Gives the paths that the compiler must read again. */
  hold(wanted: readonly Copy[]): string[] {
    const before = this.copies;
    this.copies = new Map(wanted.map((copy) => [copy.file, copy]));
    const lacks = (copies: Map<string, Copy>, { file, classPath, text }: Copy): boolean =>
      copies.get(file)?.text !== text || copies.get(file)?.classPath !== classPath;
    const gone = [...before.values()].filter((copy) => lacks(this.copies, copy));
    const come = [...this.copies.values()].filter((copy) => lacks(before, copy));
    for (const copy of gone) rmSync(this.placeOf(copy), { force: true });
    for (const copy of come) this.write(copy);
    const isRewritten = ({ file }: Copy): boolean => before.has(file) && this.copies.has(file);
    return [...gone, ...come].flatMap((copy) => [this.placeOf(copy), ...(isRewritten(copy) ? [] : [copy.file])]);
  }

  private placeOf({ file, classPath }: Copy): string {
    return join(this.folderOf(classPath), relative(classPath, file));
  }

  private write(copy: Copy): void {
    const place = this.placeOf(copy);
    const folder = dirname(place);
    mkdirSync(folder, { recursive: true });
    writeFileSync(place, copy.text);
    if (!this.linked.has(folder)) linkResources(dirname(copy.file), folder);
    this.linked.add(folder);
  }
}

/** A macro may read a file that lies beside the source that it builds. */
function linkResources(from: string, to: string): void {
  try {
    for (const entry of listFolder(from)) {
      if (entry.isFile() && !/\.hx$/i.test(entry.name)) symlinkSync(join(from, entry.name), join(to, entry.name));
    }
  } catch (error) {
    log(error);
  }
}
