import { resolve } from 'node:path';
import type * as lsp from 'vscode-languageserver-protocol';
import { type FileChange, FolderWatcher } from '../../base/fs/folder-watcher.ts';
import { fileOf, uriOf } from './documents.ts';
import { type Glob, parseGlob } from './glob.ts';
import type { ServerInstance } from './server-instance.ts';

export const WATCHED_FILES = 'workspace/didChangeWatchedFiles';
const ALL_KINDS = 7;
/** The id of the registration that stands in for those of a server that is late. */
const EARLY = 'shine-early';

/** Tells a server of changes to the files that its registered globs match. */
export class WatchedFiles {
  private readonly registered = new Map<string, (Glob & { kind: number })[]>();
  private readonly watcher: FolderWatcher;
  /** The last change of each file, from `startEarly` until the first registration. */
  private early?: Map<string, FileChange>;

  constructor(
    private readonly instance: ServerInstance,
    private readonly notify: (changes: lsp.FileEvent[]) => void,
  ) {
    this.watcher = new FolderWatcher([], {
      signal: instance.signal,
      include: (folder) => this.globs().some((glob) => glob.reaches(folder)),
      onChange: (changes) => this.report(changes),
      onError: (message) => instance.log.line(message),
    });
  }

  register(id: string, options?: lsp.DidChangeWatchedFilesRegistrationOptions): void {
    const missed = [...(this.early?.values() ?? [])];
    this.early = undefined;
    this.unregister(EARLY);
    this.watch(id, options?.watchers ?? []);
    this.report(missed);
  }

  /** For a server that reads the files long before it registers its globs. */
  startEarly(): void {
    this.early = new Map();
    this.watch(EARLY, [{ globPattern: '**', kind: 0 }]);
  }

  unregister(id: string): void {
    this.registered.delete(id);
  }

  private globs(): (Glob & { kind: number })[] {
    return [...this.registered.values()].flat();
  }

  private watch(id: string, watchers: readonly lsp.FileSystemWatcher[]): void {
    const globs = watchers.flatMap(({ globPattern, kind }) =>
      this.parse(globPattern).map((glob) => ({ ...glob, kind: kind ?? ALL_KINDS })),
    );
    this.registered.set(id, globs);
    this.watcher.add(globs.map(({ base }) => base));
  }

  private parse(glob: lsp.GlobPattern): Glob[] {
    if (typeof glob === 'string') {
      if (!/^\*\*(\/|$)/.test(glob)) return parseGlob(glob, this.instance.scope.root);
      return this.instance.folders().flatMap((base) => parseGlob(glob, base, true));
    }
    const uri = typeof glob.baseUri === 'string' ? glob.baseUri : glob.baseUri.uri;
    return uri.startsWith('file:') ? parseGlob(glob.pattern, resolve(fileOf(uri))) : [];
  }

  private report(changes: readonly FileChange[]): void {
    for (const change of changes) this.early?.set(change.file, change);
    const globs = this.globs();
    const wanted = changes.filter(({ file, type }) =>
      globs.some(({ kind, matches }) => kind & (1 << (type - 1)) && matches(file)),
    );
    if (wanted.length > 0) this.notify(wanted.map(({ file, type }) => ({ uri: uriOf(file), type })));
  }
}
