// All that a warm compiler's cache depends on. The compiler itself only compares the seconds of some files' times.

import { readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { filesBelow, isVisible, listFolder } from '../../base/fs/folders.ts';
import { ancestors, isFile, isWithin, realPath, shortPath, tryStat } from '../../base/fs/paths.ts';
import { readStamp } from '../../base/fs/stamp.ts';
import type { ParsedFiles } from './compilation-server.ts';
import { includesFile, whyImpure } from './macro-purity.ts';
import { SourceGraph } from './source-graph.ts';

/** A file's clock may lag the process's by a tick. */
const CLOCK_TICK_MS = 20;

const textOf = (file: string): string => (isFile(file) ? readFileSync(file, 'utf8') : '');

const modulesIn = (folder: string): string =>
  listFolder(folder)
    .flatMap(({ name }) => (name.endsWith('.hx') ? name : []))
    .join('/');

const wildcardPackages = (text: string): string[] =>
  [...text.matchAll(/\bimport\s+([\w.]+)\.\*/g)].map(([, name = '']) => join(...name.split('.')));

const modulesBelow = (folders: Iterable<string>): string =>
  [...folders]
    .flatMap((folder) => filesBelow(folder, (name) => isVisible(name) && /^[a-z_]\w*$/.test(name)))
    .filter((file) => file.endsWith('.hx'))
    .join('\n');

/** A macro's file that keeps a build from being warm, for as long as it stays the same. */
export interface ImpureMacro {
  file: string;
  stamp: string;
  reason: string;
}

export class WarmInputs {
  /** Each file that the compiler has parsed, wherever it found it, with its stamp at that time. */
  private readonly stamps = new Map<string, string>();
  /** The modules in each folder where a new one could hide one that is in use. */
  private readonly listings = new Map<string, string>();
  private readonly packages = new Set<string>();
  private readonly classPaths = new Set<string>();
  /** The stamp at which a file was found harmless, as a macro's or as other code. */
  private readonly judged = new Map<string, string>();
  private readonly inMacros = new Set<string>();
  /** The project's own files, as the compiler last read them. */
  private readonly sources = new SourceGraph();
  /** All modules of all class paths, once there is a macro that may have looked for a type and gone on without it. */
  private searched?: { folders: string[]; modules: string };

  /** `own` are the folders of the project's sources. */
  constructor(
    private readonly cwd: string,
    private readonly own: readonly string[],
  ) {}

  /** Whether a module has come or gone, so that a name may now mean another type. */
  hasOtherModules(): boolean {
    const { listings, searched } = this;
    if (searched && modulesBelow(searched.folders) !== searched.modules) return true;
    return [...listings].some(([folder, modules]) => modulesIn(folder) !== modules);
  }

  hasChangedMacro(): boolean {
    return [...this.inMacros].some((file) => this.stamps.get(file) !== readStamp(file));
  }

  /** The files with an open member that has a name which these files have, or had before they changed. */
  namedBy(files: readonly string[]): string[] {
    return this.sources.openTo(files, files.map(textOf).join(' '));
  }

  /** Those of them that these files can get to, and so may complete. */
  completedBy(files: readonly string[]): string[] {
    const named = this.namedBy(files);
    if (named.length === 0 || !this.isTraceable(files)) return named;
    const reached = this.sources.reach(files);
    return named.filter((file) => reached.has(file));
  }

  /** Those of `files` that neither use a stale file nor are used by one, so that their warnings stay as they are. */
  apartFrom(stale: readonly string[], files: readonly string[]): string[] {
    if (files.length === 0 || !this.isTraceable(stale)) return [];
    const used = this.sources.reach(stale);
    return files.filter((file) => {
      if (!this.sources.covers(file) || used.has(file)) return false;
      const uses = this.sources.reach([file]);
      return !stale.some((other) => uses.has(other));
    });
  }

  /** The files that changed since the last call. */
  takeChanged(): string[] {
    return [...this.stamps].flatMap(([file, old]) => {
      this.stamps.set(file, readStamp(file));
      if (this.stamps.get(file) === old) return [];
      this.sources.extend(file, textOf(file));
      return file;
    });
  }

  /** Notes what a build that `began` at that time has read. Gives the first macro that is not pure. */
  learn(parsed: readonly ParsedFiles[], began: number): ImpureMacro | undefined {
    const isRecent = (path: string): boolean => (tryStat(path)?.ctimeMs ?? 0) > began - CLOCK_TICK_MS;
    const files = new Set(parsed.flatMap(({ files }) => files));
    for (const path of parsed.flatMap(({ classPaths }) => classPaths))
      this.classPaths.add(realPath(resolve(this.cwd, path)));
    const added = [...files].filter((file) => !this.stamps.has(file));
    // One that changed during the build may have been read before that.
    for (const file of added) this.stamps.set(file, isRecent(file) ? 'unknown' : readStamp(file));
    for (const folder of new Set(added.map(dirname))) {
      for (const top of [...this.classPaths].filter((top) => isWithin(top, folder)))
        for (const parent of ancestors(folder)) if (isWithin(top, parent)) this.packages.add(relative(top, parent));
    }

    const standard = [...files].filter((file) => basename(file) === 'StdTypes.hx').map(dirname);
    const isStandard = (path: string): boolean => standard.some((folder) => isWithin(folder, path));
    const inMacros = new Set(parsed.flatMap(({ defines, files }) => (defines.has('macro') ? files : [])));
    for (const file of files) {
      const isMacro = inMacros.has(file);
      const stamp = this.stamps.get(file) ?? '';
      if (this.judged.get(`${isMacro} ${file}`) === stamp || isStandard(file) || !isFile(file)) continue;
      const text = readFileSync(file, 'utf8');
      const why = isMacro ? whyImpure(text) : includesFile(text) && 'includes a file';
      if (why)
        return { file, stamp: readStamp(file), reason: `a macro in ${shortPath(realPath(this.cwd), file)} ${why}` };
      this.judged.set(`${isMacro} ${file}`, stamp);
      for (const name of wildcardPackages(text)) this.packages.add(name);
      if (this.own.some((folder) => isWithin(folder, file) && !isWithin(join(folder, '.haxelib'), file)))
        this.sources.set(file, text);
      if (isMacro) this.inMacros.add(file);
      if (isMacro && /\bcatch\b/.test(text) && !this.searched) {
        const folders = [...this.classPaths].filter((folder) => !isStandard(folder));
        this.searched = { folders, modules: modulesBelow(folders) };
      }
    }
    for (const folder of [...this.classPaths].flatMap((top) => [...this.packages].map((name) => join(top, name))))
      if (!this.listings.has(folder)) this.listings.set(folder, modulesIn(folder));
    return undefined;
  }

  /** A macro may use a module that no text names. */
  private isTraceable(files: readonly string[]): boolean {
    return files.every((file) => this.sources.covers(file) && !this.inMacros.has(file));
  }
}
