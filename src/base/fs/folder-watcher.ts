import { type FSWatcher, lstatSync, type Stats, watch } from 'node:fs';
import { join } from 'node:path';
import { isVisible, listFolder } from './folders.ts';

const MAX_WATCHED_FOLDERS = 10_000;
/** A save is several events, and a checkout many. */
const SETTLE_MS = 100;

/** The numbers are LSP's. */
export const Change = { created: 1, changed: 2, deleted: 3 } as const;

export interface FileChange {
  file: string;
  type: (typeof Change)[keyof typeof Change];
}

interface Folder {
  watcher: FSWatcher;
  names: Set<string>;
}

/**
 * Reports what changes below some folders, leaving out hidden folders and node_modules. On Linux, Node's own recursive
 * watch opens every file, and Neovim's walks the tree in the editor.
 */
export class TreeWatcher {
  private readonly folders = new Map<string, Folder>();
  private readonly touched = new Map<string, Set<string>>();
  private timer?: NodeJS.Timeout;
  private complained = false;

  constructor(
    roots: readonly string[],
    private readonly report: (changes: FileChange[]) => void,
    private readonly complain: (text: string) => void,
  ) {
    for (const root of roots) this.enter(root, []);
  }

  close(): void {
    clearTimeout(this.timer);
    for (const { watcher } of this.folders.values()) watcher.close();
    this.folders.clear();
  }

  private enter(top: string, changes: FileChange[]): void {
    // Level by level, so that the limit costs the deepest folders.
    const queue = [top];
    for (const folder of queue) {
      const watcher = this.folders.has(folder) ? undefined : this.watch(folder);
      if (!watcher) continue;
      const entries = listFolder(folder);
      this.folders.set(folder, { watcher, names: new Set(entries.map(({ name }) => name)) });
      for (const entry of entries) {
        changes.push({ file: join(folder, entry.name), type: Change.created });
        if (entry.isDirectory() && isVisible(entry.name)) queue.push(join(folder, entry.name));
      }
    }
  }

  private leave(path: string, changes: FileChange[]): void {
    const folder = this.folders.get(path);
    folder?.watcher.close();
    this.folders.delete(path);
    for (const name of folder?.names ?? []) this.leave(join(path, name), changes);
    changes.push({ file: path, type: Change.deleted });
  }

  private watch(folder: string): FSWatcher | undefined {
    try {
      if (this.folders.size >= MAX_WATCHED_FOLDERS) throw new Error(`the limit is ${MAX_WATCHED_FOLDERS} folders`);
      return watch(folder, { persistent: false }, (_event, name) => name && this.touch(folder, name)).on(
        'error',
        () => {},
      );
    } catch (error) {
      if (!this.complained) this.complain(`Changes in ${folder} will not be noticed: ${(error as Error).message}`);
      this.complained = true;
      return undefined;
    }
  }

  private touch(folder: string, name: string): void {
    this.touched.set(folder, (this.touched.get(folder) ?? new Set<string>()).add(name));
    this.timer ??= setTimeout(() => this.settle(), SETTLE_MS).unref();
  }

  private settle(): void {
    this.timer = undefined;
    const changes: FileChange[] = [];
    for (const [folder, names] of this.touched) for (const name of names) this.compare(folder, name, changes);
    this.touched.clear();
    if (changes.length > 0) this.report(changes);
  }

  private compare(folder: string, name: string, changes: FileChange[]): void {
    const known = this.folders.get(folder)?.names;
    if (!known) return;
    const path = join(folder, name);
    const info = infoOf(path);
    // A folder that was deleted and made again needs a new watcher.
    if (known.has(name) && (!info || this.folders.has(path))) {
      known.delete(name);
      this.leave(path, changes);
    }
    if (!info) return;
    changes.push({ file: path, type: known.has(name) ? Change.changed : Change.created });
    known.add(name);
    if (info.isDirectory() && isVisible(name)) this.enter(path, changes);
  }
}

function infoOf(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}
