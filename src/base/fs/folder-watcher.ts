// It uses one of Node's watches for each folder. On Linux, Node's recursive watch and chokidar both take one for each
// file, and the native libraries follow no links.
import { type FSWatcher, lstatSync, type Stats, watch } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isVisible, listFolder } from './folders.ts';
import { ancestors, isFolder, isWithin, realPath, tryStat } from './paths.ts';

/** The system's watches are shared with every other program. */
const MAX_FOLDERS = 10_000;
/** A save is several events, and a checkout many. */
const DEBOUNCE_MS = 100;

/** The numbers are LSP's. */
export const Change = { created: 1, changed: 2, deleted: 3 } as const;

export interface FileChange {
  file: string;
  type: (typeof Change)[keyof typeof Change];
}

export interface WatchOptions {
  /** Ends the watching. */
  signal: AbortSignal;
  /** Whether to watch a folder below a root. The default leaves out hidden folders and node_modules. */
  include?(folder: string): boolean;
  onChange(changes: FileChange[]): void;
  /** Called once, for the first folder that cannot be watched. */
  onError(message: string): void;
}

interface Folder {
  watcher: FSWatcher;
  identity: string;
  /** For each name, whether it is a folder or a link, which may lead to one. */
  entries: Map<string, boolean>;
}

/** Reports what changes below some roots, also behind links. A root may be missing at first, or be replaced. */
export class FolderWatcher {
  private readonly roots = new Set<string>();
  /** The roots and all their parents. */
  private readonly leadingToRoots = new Set<string>();
  private readonly folders = new Map<string, Folder>();
  private readonly touched = new Set<string>();
  private timer?: NodeJS.Timeout;
  private failed = false;

  constructor(
    roots: readonly string[],
    private readonly options: WatchOptions,
  ) {
    options.signal.addEventListener('abort', () => this.close());
    this.add(roots);
  }

  /** Adds roots, and asks `include` again about the folders that it left out. */
  add(roots: readonly string[]): void {
    for (const root of roots) this.roots.add(root);
    for (const folder of roots.flatMap(ancestors)) this.leadingToRoots.add(folder);
    this.enter([...this.roots].flatMap(startingPoints), []);
  }

  /** Reports the changes so far, without waiting for more. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const changes: FileChange[] = [];
    for (const path of this.touched) this.compare(path, changes);
    this.touched.clear();
    // The folder above a root may have been deleted too.
    const cutOff = changes.length > 0 ? [...this.roots].filter((root) => !this.folders.has(dirname(root))) : [];
    this.enter(cutOff.flatMap(startingPoints), changes);
    const wanted = changes.filter(({ file }) => this.isBelowRoot(file));
    if (wanted.length > 0) this.options.onChange(wanted);
  }

  private close(): void {
    clearTimeout(this.timer);
    for (const { watcher } of this.folders.values()) watcher.close();
    for (const collection of [this.folders, this.touched]) collection.clear();
  }

  /** Level by level and links last, so that the limit costs the least important folders. */
  private enter(tops: readonly string[], changes: FileChange[]): void {
    const direct = new Set(tops);
    const linked = new Set<string>();
    for (const queue of [direct, linked]) {
      for (const path of queue) {
        const isNewLink = !this.folders.has(path) && !this.leadingToRoots.has(path) && isLink(path);
        if (isNewLink && queue === direct) linked.add(path);
        if (isNewLink && (queue === direct || isLoop(path))) continue;
        for (const [name, mayBeFolder] of (this.folders.get(path) ?? this.open(path, changes))?.entries ?? []) {
          if (mayBeFolder && this.includes(join(path, name))) queue.add(join(path, name));
        }
      }
    }
  }

  private open(path: string, changes: FileChange[]): Folder | undefined {
    const stats = tryStat(path);
    if (!stats?.isDirectory() || this.options.signal.aborted) return undefined;
    try {
      if (this.folders.size >= MAX_FOLDERS) throw new Error(`the limit is ${MAX_FOLDERS} folders`);
      const watcher = watch(path, (_event, name) => this.touch(path, name)).on('error', () => this.touch(path));
      const entries = new Map(listFolder(path).map((entry) => [entry.name, !entry.isFile()]));
      for (const name of entries.keys()) changes.push({ file: join(path, name), type: Change.created });
      this.folders.set(path, { watcher, identity: identityOf(stats), entries });
    } catch (error) {
      if (this.failed || !this.isBelowRoot(path)) return undefined;
      this.failed = true;
      this.options.onError(`Changes in ${path} will not be noticed: ${(error as Error).message}`);
    }
    return this.folders.get(path);
  }

  private leave(path: string, changes: FileChange[]): void {
    const folder = this.folders.get(path);
    folder?.watcher.close();
    this.folders.delete(path);
    for (const name of folder?.entries.keys() ?? []) this.leave(join(path, name), changes);
    changes.push({ file: path, type: Change.deleted });
  }

  /** The folder itself is compared too, since its own deletion is reported under a name inside it. */
  private touch(folder: string, name?: string | null): void {
    this.touched.add(folder).add(join(folder, name ?? ''));
    this.timer ??= setTimeout(() => this.flush(), DEBOUNCE_MS);
  }

  private compare(path: string, changes: FileChange[]): void {
    const stats = tryStat(path);
    const watched = this.folders.get(path);
    if (stats && watched?.identity === identityOf(stats)) return;
    const siblings = this.folders.get(dirname(path))?.entries;
    const name = basename(path);
    if (watched || (!stats && siblings?.has(name))) {
      siblings?.delete(name);
      this.leave(path, changes);
    }
    if (!stats || !siblings) return;
    changes.push({ file: path, type: siblings.has(name) ? Change.changed : Change.created });
    siblings.set(name, stats.isDirectory());
    if (stats.isDirectory() && this.includes(path)) this.enter([path], changes);
  }

  private includes(folder: string): boolean {
    if (this.leadingToRoots.has(folder)) return true;
    return this.isBelowRoot(folder) && (this.options.include?.(folder) ?? isVisible(basename(folder)));
  }

  private isBelowRoot(path: string): boolean {
    return ancestors(path).some((folder) => this.roots.has(folder));
  }
}

/** A root, and the nearest folder above it, which sees it come and go. */
const startingPoints = (root: string): string[] => [ancestors(dirname(root)).find(isFolder) ?? root, root];

/** Tells a folder from one that was made in its place. Some file systems reuse inodes, and some record no birth. */
const identityOf = ({ ino, birthtimeMs, ctimeMs }: Stats): string => `${ino} ${birthtimeMs || ctimeMs}`;

/** Whether a link leads to a folder that it lies in. */
function isLoop(link: string): boolean {
  const target = realPath(link);
  return ancestors(dirname(link)).some((folder) => isWithin(target, realPath(folder)));
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}
