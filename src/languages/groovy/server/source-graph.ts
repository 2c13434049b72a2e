// Which sources have to be compiled together. Compiling a whole project after each pause in typing would be too slow.
import { basename, extname } from 'node:path';
import { filesBelow } from '../../../base/fs/folders.ts';
import { isWithin, tryStat } from '../../../base/fs/paths.ts';
import type { Documents } from '../../../features/lsp/documents.ts';
import type { Module } from '../../../features/project/language-api.ts';
import { allSources } from '../../../features/project/model.ts';

interface Summary {
  stamp: string;
  /** The simple names of the types that it seems to declare. One too many does no harm. */
  declares: Set<string>;
  words: Set<string>;
}

const WORD = /[\p{ID_Start}_][\p{ID_Continue}]*/gu;
const DECLARATION = /\b(?:class|interface|trait|enum|record)\s+([\p{ID_Start}_]\p{ID_Continue}*)/gu;

export const findSourceFiles = (folders: readonly string[]): string[] =>
  [...new Set(folders.flatMap((folder) => filesBelow(folder)))].filter((file) =>
    /^[^.].*\.(groovy|java)$/.test(basename(file)),
  );

export class SourceGraph {
  private readonly summaries = new Map<string, Summary>();

  constructor(
    private readonly documents: Documents,
    private readonly modules: readonly Module[],
  ) {}

  /** The files that a module's code can name, by the simple name of each type that they declare. */
  findTypes(module: Module): Map<string, string[]> {
    const used = this.modules.filter(({ name }) => module.uses.includes(name));
    const types = new Map<string, string[]>();
    const folders = [...allSources(module), ...used.flatMap(({ sources }) => sources)];
    const unsaved = this.documents.files().filter((file) => folders.some((folder) => isWithin(folder, file)));
    for (const file of new Set([...findSourceFiles(folders), ...unsaved])) {
      for (const name of this.loadSummary(file).declares) types.set(name, [...(types.get(name) ?? []), file]);
    }
    return types;
  }

  /** The files themselves, then all that they name, directly or not. */
  withDependencies(files: readonly string[], types: ReadonlyMap<string, readonly string[]>): string[] {
    const closure = new Set(files);
    for (const file of closure) {
      for (const word of this.loadSummary(file).words) for (const other of types.get(word) ?? []) closure.add(other);
    }
    return [...closure];
  }

  /** Those of the files that need none of the failed ones. */
  independentOf(
    failed: ReadonlySet<string>,
    files: readonly string[],
    types: ReadonlyMap<string, readonly string[]>,
  ): string[] {
    const needing = new Set(failed);
    const others = this.withDependencies(files, types).map((file) => ({ file, words: this.loadSummary(file).words }));
    for (const needed of needing) {
      const names = [...this.loadSummary(needed).declares];
      for (const { file, words } of others) if (names.some((name) => words.has(name))) needing.add(file);
    }
    return files.filter((file) => !needing.has(file));
  }

  private loadSummary(file: string): Summary {
    const info = this.documents.isOpen(file) ? undefined : tryStat(file);
    const stamp = info ? `${info.mtimeMs} ${info.size}` : this.documents.read(file).getText();
    const known = this.summaries.get(file);
    if (known?.stamp === stamp) return known;
    const text = this.documents.read(file).getText();
    const declared = [...text.matchAll(DECLARATION)].map(([, name = '']) => name);
    // A script is a class with the name of its file.
    const declares = new Set([basename(file, extname(file)), ...declared]);
    const summary = { stamp, declares, words: new Set(text.match(WORD)) };
    this.summaries.set(file, summary);
    return summary;
  }
}
