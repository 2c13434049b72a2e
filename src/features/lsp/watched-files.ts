import { relative } from 'node:path';
import picomatch from 'picomatch';
import type * as lsp from 'vscode-languageserver-protocol';
import { type FileChange, TreeWatcher } from '../../base/fs/folder-watcher.ts';
import { isWithin, toSlashes } from '../../base/fs/paths.ts';
import { fileOf, uriOf } from './documents.ts';

export const WATCHED_FILES = 'workspace/didChangeWatchedFiles';
const ALL_KINDS = 7;

type Matcher = (change: FileChange) => boolean;

/** The globs that a server registered, and the watching that they need. */
export class WatchedFiles {
  private readonly registered = new Map<string, Matcher[]>();
  private watcher?: TreeWatcher;
  /** The last change of each file, until the first registration. */
  private early?: Map<string, FileChange>;

  /** The first folder is the workspace's root. */
  constructor(
    private readonly folders: readonly string[],
    private readonly notify: (changes: lsp.FileEvent[]) => void,
    private readonly log: (text: string) => void,
  ) {}

  register(id: string, options?: lsp.DidChangeWatchedFilesRegistrationOptions): void {
    const [root = ''] = this.folders;
    this.registered.set(id, options?.watchers.map((watcher) => matcherOf(root, watcher)) ?? []);
    this.watch();
    const missed = [...(this.early?.values() ?? [])];
    this.early = undefined;
    this.report(missed);
  }

  /** For a server that reads the files long before it registers its globs. */
  startEarly(): void {
    this.early = new Map();
    this.watch();
  }

  unregister(id: string): void {
    this.registered.delete(id);
  }

  close(): void {
    this.watcher?.close();
  }

  private watch(): void {
    this.watcher ??= new TreeWatcher(this.folders, (changes) => this.report(changes), this.log);
  }

  private report(changes: readonly FileChange[]): void {
    for (const change of changes) this.early?.set(change.file, change);
    const matchers = [...this.registered.values()].flat();
    const wanted = changes.filter((change) => matchers.some((matches) => matches(change)));
    if (wanted.length > 0) this.notify(wanted.map(({ file, type }) => ({ uri: uriOf(file), type })));
  }
}

function matcherOf(root: string, { globPattern, kind = ALL_KINDS }: lsp.FileSystemWatcher): Matcher {
  const { baseUri, pattern } =
    typeof globPattern === 'string' ? { baseUri: undefined, pattern: globPattern } : globPattern;
  const base = baseUri === undefined ? root : fileOf(typeof baseUri === 'string' ? baseUri : baseUri.uri);
  const fits = picomatch(pattern, { dot: true, noextglob: true, nonegate: true });
  return ({ file, type }) => {
    if (!(kind & (1 << (type - 1)))) return false;
    if (baseUri === undefined && fits(toSlashes(file))) return true;
    return isWithin(base, file) && fits(toSlashes(relative(base, file)));
  };
}
