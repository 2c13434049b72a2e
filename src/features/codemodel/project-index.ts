import { type FSWatcher, watch } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { listFolder } from '../../base/fs/folders.ts';
import { isFile, isWithin, realPath, shortPath } from '../../base/fs/paths.ts';
import { Queue } from '../../base/queue.ts';
import type { Context } from '../../core/app/context.ts';
import { isSourceOf, type Language } from '../../core/app/language.ts';
import { warnOnce } from '../../core/editor/ui.ts';
import { type CrawlReport, LanguageIndex } from './language-index.ts';
import { outlineCrawler } from './outline-crawler.ts';

const MAX_WALKED_FILES = 500_000;
/** The system's watches are shared with every other program. A larger tree is walked at each query instead. */
const MAX_WATCHED_FOLDERS = 4000;

/** Which files a workspace holds. */
export interface IndexedFolders {
  /** Its root, and any source folders outside that. */
  folders: readonly string[];
  /** Names of folders to leave out, or their paths. */
  ignored: readonly string[];
}

/** The files below one root, and each language's index of them. In the host, watches tell when to look again. */
export class ProjectIndex {
  files: readonly string[] = [];
  private extent = '';
  private readonly indexes = new Map<string, LanguageIndex>();
  /** The indexes that have seen the last walk. */
  private readonly current = new Set<LanguageIndex>();
  private watchers: FSWatcher[] = [];
  private unchanged = false;
  private readonly queue = new Queue();

  constructor(readonly root: string) {}

  /** Brings these languages' indexes up to date. Calls take turns, so that no file is crawled twice at once. */
  refresh(
    ctx: Context,
    extent: IndexedFolders,
    languages: readonly Language[],
    all = false,
  ): Promise<{ index: LanguageIndex; report: CrawlReport }[]> {
    return this.queue.add(async () => {
      // The news of a save may be waiting right behind the query that follows it.
      await nextTurn();
      if (all || !this.unchanged || this.extent !== JSON.stringify(extent)) await this.walk(ctx, extent);
      const refreshed = [];
      for (const language of languages) {
        const index = this.indexOf(ctx, language);
        if (index) refreshed.push({ index, report: await this.update(ctx, index, language, all) });
      }
      return refreshed;
    });
  }

  close(): void {
    for (const watcher of this.watchers) watcher.close();
    this.watchers = [];
    this.unchanged = false;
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

  private async walk(ctx: Context, extent: IndexedFolders): Promise<void> {
    this.close();
    this.current.clear();
    this.extent = JSON.stringify(extent);
    this.unchanged = ctx.ui.resident;
    const ignored = new Set(['node_modules', ...extent.ignored]);
    const isIgnored = (folder: string): boolean =>
      [basename(folder), folder, shortPath(this.root, folder)].some((name) => ignored.has(name));
    const files: string[] = [];
    const folders = extent.folders.filter((folder) => folder === this.root || !isWithin(this.root, folder));
    for (const [count, folder] of folders.entries()) {
      if (count % 200 === 199) await nextTurn();
      this.watch(folder);
      // A stray file in the home folder does not make all that the user owns a project.
      const descend = dirname(folder) !== folder && realPath(homedir()) !== (count === 0 && realPath(folder));
      for (const entry of listFolder(folder)) {
        const path = join(folder, entry.name);
        if (entry.isFile() || (entry.isSymbolicLink() && isFile(path))) files.push(path);
        else if (descend && entry.isDirectory() && !entry.name.startsWith('.') && !isIgnored(path)) folders.push(path);
      }
      if (files.length > MAX_WALKED_FILES) {
        const next = 'Name folders to leave out in oi.ignore.directories';
        warnOnce(ctx.ui, `${this.root} holds more than ${MAX_WALKED_FILES} files; the rest are not indexed. ${next}.`);
        break;
      }
    }
    this.files = [...new Set(files)];
  }

  private watch(folder: string): void {
    const changed = (): void => {
      this.unchanged = false;
    };
    if (this.watchers.length >= MAX_WATCHED_FOLDERS) this.close();
    if (!this.unchanged) return;
    try {
      this.watchers.push(watch(folder, { persistent: false }, changed).on('error', changed));
    } catch {
      changed();
    }
  }
}
