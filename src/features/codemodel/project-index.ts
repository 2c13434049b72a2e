import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { FolderWatcher } from '../../base/fs/folder-watcher.ts';
import { isVisible, listFolder } from '../../base/fs/folders.ts';
import { isFile, isWithin, realPath, shortPath } from '../../base/fs/paths.ts';
import { Queue } from '../../base/queue.ts';
import type { Context } from '../../core/app/context.ts';
import { isSourceOf, type Language } from '../../core/app/language.ts';
import { warnOnce } from '../../core/editor/ui.ts';
import { type CrawlReport, LanguageIndex } from './language-index.ts';
import { outlineCrawler } from './outline-crawler.ts';

const MAX_WALKED_FILES = 500_000;

/** Which files are indexed. */
export interface IndexedFolders {
  /** Its root, and any source folders outside that. */
  folders: readonly string[];
  /** Names of folders to leave out, or their paths. */
  ignored: readonly string[];
}

/** The code model of one root, up to date with the files on disk. */
export interface Model {
  root: string;
  /** Every file, in any language or none. */
  files: readonly string[];
  indexes: LanguageIndex[];
  reports: CrawlReport[];
}

/** The files below one root, and each language's index of them. */
export class ProjectIndex {
  private files: readonly string[] = [];
  private extent = '';
  private readonly indexes = new Map<string, LanguageIndex>();
  /** The indexes that have seen the last walk. */
  private readonly current = new Set<LanguageIndex>();
  private watcher?: FolderWatcher;
  private watching?: AbortController;
  /** Nothing has changed since the last walk. Never so in a terminal, or where some folder cannot be watched. */
  private walked = false;
  private readonly queue = new Queue();

  constructor(readonly root: string) {}

  /** Brings these languages' indexes up to date. Calls run one at a time, so that no file is crawled twice at once. */
  refresh(ctx: Context, extent: IndexedFolders, languages: readonly Language[], all = false): Promise<Model> {
    return this.queue.add(async () => {
      if (this.extent !== JSON.stringify(extent)) {
        this.extent = JSON.stringify(extent);
        this.close();
        if (ctx.ui.resident) this.watch(extent);
      }
      // The event of a save may be queued right behind the query that follows it.
      await nextTurn();
      this.watcher?.flush();
      if (all || !this.walked) await this.walk(ctx, extent);
      const model: Model = { root: this.root, files: this.files, indexes: [], reports: [] };
      for (const language of languages) {
        const index = this.indexOf(ctx, language);
        if (!index) continue;
        model.indexes.push(index);
        model.reports.push(await this.update(ctx, index, language, all));
      }
      return model;
    });
  }

  close(): void {
    this.watching?.abort();
    this.walked = false;
  }

  private async update(ctx: Context, index: LanguageIndex, language: Language, all: boolean): Promise<CrawlReport> {
    if (this.current.has(index)) return { crawled: 0, skipped: 0 };
    const sources = this.files.filter((file) => isSourceOf(language, file));
    const searches = sources.length === 0 && language.crawler?.findsOwnFiles;
    const report = await (searches ? index.updateRoot(ctx, this.files, all) : index.update(ctx, sources, all));
    this.current.add(index);
    return report;
  }

  private indexOf(ctx: Context, language: Language): LanguageIndex | undefined {
    const crawler = language.crawler ?? (language.outline && outlineCrawler(language.outline, ctx.app.version));
    if (!crawler) return undefined;
    if (this.indexes.get(language.id)?.crawler.stamp !== crawler.stamp) {
      this.indexes.set(language.id, new LanguageIndex(this.root, language.id, crawler));
    }
    return this.indexes.get(language.id);
  }

  private watch({ folders, ignored }: IndexedFolders): void {
    this.watching = new AbortController();
    this.watcher = new FolderWatcher(folders, {
      signal: this.watching.signal,
      include: this.folderFilter(ignored),
      onChange: () => (this.walked = false),
      onError: () => this.close(),
    });
  }

  private folderFilter(ignored: readonly string[]): (folder: string) => boolean {
    // A stray file in the home folder does not make all that the user owns a project.
    const isTooWide = dirname(this.root) === this.root || realPath(homedir()) === realPath(this.root);
    return (folder) =>
      !(isTooWide && dirname(folder) === this.root) &&
      isVisible(basename(folder)) &&
      ![basename(folder), folder, shortPath(this.root, folder)].some((name) => ignored.includes(name));
  }

  private async walk(ctx: Context, { folders: tops, ignored }: IndexedFolders): Promise<void> {
    this.current.clear();
    this.walked = this.watching?.signal.aborted === false;
    const include = this.folderFilter(ignored);
    const files: string[] = [];
    const folders = tops.filter((folder) => folder === this.root || !isWithin(this.root, folder));
    for (const [count, folder] of folders.entries()) {
      if (count % 200 === 199) await nextTurn();
      for (const entry of listFolder(folder)) {
        const path = join(folder, entry.name);
        if (entry.isFile() || (entry.isSymbolicLink() && isFile(path))) files.push(path);
        else if (entry.isDirectory() && include(path)) folders.push(path);
      }
      if (files.length > MAX_WALKED_FILES) {
        const next = 'Name folders to leave out in oi.ignore.directories';
        warnOnce(ctx.ui, `${this.root} holds more than ${MAX_WALKED_FILES} files; the rest are not indexed. ${next}.`);
        break;
      }
    }
    this.files = [...new Set(files)];
  }
}
