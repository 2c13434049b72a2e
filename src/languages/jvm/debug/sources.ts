import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { filesBelow, listFolder } from '../../../base/fs/folders.ts';
import { realPath } from '../../../base/fs/paths.ts';
import { isSource, readPackage } from '../sources.ts';
import { parseClassLines } from './class-file.ts';

/** A JVM knows a source only by its package and its name. These make its key, as in `com.example/Main.java`. */
export class Sources {
  /** The project's own files, by key. */
  readonly files = new Map<string, string>();
  private readonly own = new Set<string>();

  constructor(
    folders: readonly string[],
    private readonly classFolders: readonly string[],
  ) {
    // The package is read from one file of each folder, as a project may have thousands.
    const packages = new Map<string, string | undefined>();
    for (const file of folders.flatMap((folder) => filesBelow(realPath(folder))).filter(isSource)) {
      const name = packages.get(dirname(file)) ?? tryReadPackage(file);
      packages.set(dirname(file), name);
      if (name !== undefined) this.files.set(`${name}/${basename(file)}`, file);
      this.own.add(file);
    }
  }

  /** A file outside the project counts as a library's source, unless the project has a file with the same key. */
  findKey(file: string): string | undefined {
    const name = isSource(file) ? tryReadPackage(file) : undefined;
    if (name === undefined) return undefined;
    const key = `${name}/${basename(file)}`;
    const namesake = this.files.get(key);
    return !namesake || this.own.has(file) || realPath(namesake) === file ? key : undefined;
  }

  /** The lines that have code, in order. Nothing if no folder of the class path has the source's classes, as when they are in a jar. */
  readCodeLines(key: string): number[] | undefined {
    const [packageName = '', name] = key.split('/');
    const classes = this.classFolders.flatMap((top) => {
      const folder = join(top, ...packageName.split('.'));
      const files = listFolder(folder).filter((entry) => entry.isFile() && entry.name.endsWith('.class'));
      return files.flatMap((entry) => parseClassLines(readFileSync(join(folder, entry.name))) ?? []);
    });
    const own = classes.filter(({ source }) => source === name);
    return own.length ? own.flatMap(({ lines }) => lines).sort((a, b) => a - b) : undefined;
  }
}

function tryReadPackage(file: string): string | undefined {
  try {
    return readPackage(file);
  } catch {
    return undefined;
  }
}
