// What the outline's server and the plugins' server share: the model's records in LSP's terms.
import type * as lsp from 'vscode-languageserver-protocol';
import type { Position } from '../../core/editor/diagnostic.ts';
import { type Documents, type TextDocument, uriOf } from '../lsp/documents.ts';
import type { Workspace } from '../lsp/language-api.ts';
import { toLspPosition, wordAt } from '../lsp/positions.ts';
import { looseRoot } from '../project/roots.ts';
import { signaturesIn } from './file-entry.ts';
import type { LanguageIndex } from './language-index.ts';
import { bareScope, loadModel, type Scope } from './model.ts';
import type { Signature } from './records.ts';
import { type Hit, searchTypes } from './search.ts';

export const MAX_SYMBOLS = 200;

/** LSP's symbol kind and completion kind, by a word in the kind that a crawler gave. The first that fits counts. */
const KINDS: readonly [RegExp, lsp.SymbolKind, lsp.CompletionItemKind][] = [
  [/enum.?(member|value)/i, 22, 20],
  [/constructor/i, 9, 4],
  [/method/i, 6, 2],
  [/func|def$(?<!typedef)|proc|macro/i, 12, 3],
  [/interface|trait|protocol/i, 11, 8],
  [/enum/i, 10, 13],
  [/struct|record/i, 23, 22],
  [/class|type|abstract/i, 5, 7],
  [/module|namespace|package/i, 2, 9],
  [/property/i, 7, 10],
  [/field|attribute/i, 8, 5],
  [/const/i, 14, 21],
];

export const symbolKind = (kind: string): lsp.SymbolKind => KINDS.find(([word]) => word.test(kind))?.[1] ?? 13;
export const completionKind = (kind: string): lsp.CompletionItemKind =>
  KINDS.find(([word]) => word.test(kind))?.[2] ?? 6;

/** The index of a server's language, up to date with the files on disk. */
export async function loadIndexes(workspace: Workspace): Promise<LanguageIndex[]> {
  return (await loadModel(workspace.ctx, scopeOf(workspace), { language: workspace.language.id })).indexes;
}

export const scopeOf = ({ ctx, project }: Workspace): Scope => project ?? bareScope(looseRoot(ctx));

/** The signatures whose `key` is `value`. */
export function declarations(
  indexes: readonly LanguageIndex[],
  key: keyof Pick<Signature, 'signature' | 'name' | 'parent'>,
  value: string,
): Hit[] {
  return indexes.flatMap(({ entries, language }) =>
    [...entries.values()].flatMap((entry) =>
      signaturesIn(entry, value).flatMap((found) =>
        found[key] === value ? { ...found, file: entry.path, language } : [],
      ),
    ),
  );
}

/** Gives places as locations that cover the word there. It reads each file once, so make one for each request. */
export function locator(documents: Documents): (place: Position & { file: string }) => lsp.Location {
  const read = new Map<string, TextDocument>();
  return (place) => {
    const document = read.get(place.file) ?? documents.read(place.file);
    read.set(place.file, document);
    const start = toLspPosition(document, place);
    return { uri: uriOf(place.file), range: { start, end: wordAt(document, start).range.end } };
  };
}

export function symbolsOf(documents: Documents, hits: readonly Hit[]): lsp.SymbolInformation[] {
  const locate = locator(documents);
  return hits.map((hit) => ({
    name: hit.name,
    kind: symbolKind(hit.kind),
    location: locate(hit),
    containerName: hit.parent || undefined,
  }));
}

export async function workspaceSymbols(workspace: Workspace, query: string): Promise<lsp.SymbolInformation[]> {
  return symbolsOf(workspace.documents, searchTypes(await loadIndexes(workspace), query, MAX_SYMBOLS));
}
