// Document and workspace symbols from a language's outline, with the editor's unsaved text.
import type * as lsp from 'vscode-languageserver-protocol';
import { fileOf, type TextDocument } from '../lsp/documents.ts';
import type { Handlers, Workspace } from '../lsp/language-api.ts';
import { signaturesIn } from './file-entry.ts';
import type { Outline } from './language-api.ts';
import { loadIndexes, MAX_SYMBOLS, symbolKind, symbolsOf } from './lsp-symbols.ts';
import { type OutlineSymbol, outlineOf } from './outline.ts';
import { signaturesOf } from './outline-crawler.ts';
import type { Hit } from './search.ts';

export function symbolHandlers(workspace: Workspace, outline: Outline): Partial<Handlers> {
  const { documents } = workspace;
  return {
    'textDocument/documentSymbol': ({ textDocument: { uri } }) => {
      const document = documents.read(fileOf(uri));
      const { symbols } = outlineOf(outline, fileOf(uri), document.getText());
      return symbols.map((symbol) => documentSymbol(document, symbol));
    },
    'workspace/symbol': async ({ query }) => {
      const wanted = query.trim().toLowerCase();
      const hits = await searchDeclarations(workspace, outline, wanted);
      const ranked = hits.map((hit) => {
        const name = hit.name.toLowerCase();
        const closeness = [name === wanted, name.startsWith(wanted), true].indexOf(true);
        return { ...hit, rank: closeness * 2 + Number(!hit.searchable) };
      });
      return symbolsOf(documents, ranked.sort((a, b) => a.rank - b.rank).slice(0, MAX_SYMBOLS));
    },
  };
}

/** The project's declarations whose name holds a text that is in lower case. With a dot, the qualified name counts. */
export async function searchDeclarations(workspace: Workspace, outline: Outline, text: string): Promise<Hit[]> {
  const { documents, language } = workspace;
  const saved = (await loadIndexes(workspace))
    .flatMap(({ entries }) => [...entries.values()])
    .filter(({ path, signatures }) => !documents.isOpen(path) && signatures.toLowerCase().includes(text))
    .map((entry) => ({ file: entry.path, found: signaturesIn(entry) }));
  const open = documents
    .files()
    .map((file) => ({ file, found: signaturesOf(outline, file, documents.read(file).getText()) }));
  return [...open, ...saved]
    .sort((a, b) => (a.file < b.file ? -1 : 1))
    .flatMap(({ file, found }) =>
      found
        .filter(({ name, signature }) => (text.includes('.') ? signature : name).toLowerCase().includes(text))
        .map((signature) => ({ ...signature, file, language: language.id })),
    );
}

export function nameRange(document: TextDocument, { nameStart, name, end }: OutlineSymbol): lsp.Range {
  // A component has its file's name, which its text does not hold.
  const length = document.getText().startsWith(name, nameStart) ? name.length : 0;
  return { start: document.positionAt(nameStart), end: document.positionAt(Math.min(nameStart + length, end)) };
}

function documentSymbol(document: TextDocument, symbol: OutlineSymbol): lsp.DocumentSymbol {
  return {
    name: symbol.name,
    kind: symbolKind(symbol.kind),
    range: { start: document.positionAt(symbol.start), end: document.positionAt(symbol.end) },
    selectionRange: nameRange(document, symbol),
    children: symbol.children.map((child) => documentSymbol(document, child)),
  };
}
