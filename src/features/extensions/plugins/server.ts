// Serves a plugin as LSP. The plugin is asked first; where it has no answer, the crawled records stand in.

import type * as lsp from 'vscode-languageserver-protocol';
import { asShineError } from '../../../base/errors.ts';
import { isFile } from '../../../base/fs/paths.ts';
import { readTextFile, splitLines } from '../../../base/fs/text-file.ts';
import { referencesIn, signaturesIn } from '../../codemodel/file-entry.ts';
import {
  completionKind,
  declarations,
  loadIndexes,
  locator,
  scopeOf,
  symbolsOf,
  workspaceSymbols,
} from '../../codemodel/lsp-symbols.ts';
import type { Signature } from '../../codemodel/records.ts';
import { type Hit, searchTypes } from '../../codemodel/search.ts';
import { fileOf } from '../../lsp/documents.ts';
import type { HostedServer, Workspace } from '../../lsp/language-api.ts';
import { countCodePoints, fromLspPosition, lineText, wordAt } from '../../lsp/positions.ts';
import { type Member, membersFromSignature, type Referenced, signatureFromPosition, type Unsaved } from './calls.ts';
import { snippetsFor } from './snippets.ts';

const MAX_COMPLETIONS = 200;
/** LSP's numbers for the kind and the format "snippet". */
const SNIPPET_ITEM = { kind: 15, insertTextFormat: 2 } as const;

export function pluginServer(workspace: Workspace, pluginFile: string): HostedServer {
  const { documents } = workspace;
  const plugin = { file: pluginFile, root: scopeOf(workspace).root };
  /** A plugin need not know every call, and may fail on one that it does not. */
  const logFailure = (error: unknown) => void workspace.log(asShineError(error).message);
  workspace.restartOn(pluginFile);
  // The first crawl may be long, so it starts before the first question.
  loadIndexes(workspace).catch(logFailure);
  return {
    handlers: {
      'textDocument/definition': definition,
      'textDocument/references': references,
      'textDocument/completion': completion,
      'textDocument/hover': hover,
      'textDocument/documentSymbol': async ({ textDocument }) =>
        symbolsOf(documents, await declaredIn(fileOf(textDocument.uri))),
      'workspace/symbol': ({ query }) => workspaceSymbols(workspace, query),
    },
  };

  async function definition(params: lsp.TextDocumentPositionParams): Promise<lsp.Location[]> {
    const referenced = await referencedAt(params);
    const found = referenced ? await declarationsOf(referenced) : [];
    const locate = locator(documents);
    if (found.length > 0 || !referenced?.file || !isFile(referenced.file)) return found.map(locate);
    // The file was never crawled, as a library's is not, so the first mention of the name is the best guess.
    const name = lastName(referenced.signature);
    const lines = splitLines(documents.read(referenced.file).getText());
    const line = lines.findIndex((text) => namesIn(text).includes(name));
    const column = countCodePoints(lines[line]?.split(name)[0] ?? '') + 1;
    return [locate({ file: referenced.file, line: line + 1, column })];
  }

  async function references(params: lsp.ReferenceParams): Promise<lsp.Location[]> {
    const referenced = await referencedAt(params);
    if (!referenced) return [];
    const uses = (await loadEntries()).flatMap((entry) =>
      referencesIn(entry, `|${referenced.signature}|`).map((use) => ({ ...use, file: entry.path })),
    );
    const declared = params.context.includeDeclaration ? await declarationsOf(referenced) : [];
    const places = new Map([...declared, ...uses].map((at) => [`${at.line}:${at.column}:${at.file}`, at]));
    return [...places.values()].map(locator(documents));
  }

  async function completion({ textDocument, position }: lsp.CompletionParams): Promise<lsp.CompletionList> {
    const file = fileOf(textDocument.uri);
    const document = documents.read(file);
    const { start } = wordAt(document, position).range;
    const before = lineText(document, position.line).slice(0, start.character);
    const access = /(\.|::|->)$/.exec(before);
    if (!access) return plainCompletion(file, document.getText({ start, end: position }));
    const receiver = { line: position.line, character: Math.max(access.index - 1, 0) };
    const owner = await referencedAt({ textDocument, position: receiver });
    return { isIncomplete: false, items: owner ? await memberItems(owner.signature, file) : [] };
  }

  async function hover(params: lsp.HoverParams): Promise<lsp.Hover | null> {
    const referenced = await referencedAt(params);
    if (!referenced) return null;
    const { signature } = referenced;
    const [declared] = await declarationsOf(referenced);
    const name = declared?.name ?? lastName(signature);
    const parent = parentOf({ parent: declared?.parent ?? '', signature, name });
    const members = parent ? await askMembers(parent, fileOf(params.textDocument.uri)) : [];
    const member = members.find((one) => wordOf(one) === name);
    const title = declared ? `${declared.kind} ${signature}` : signature;
    return { contents: { kind: 'plaintext', value: [title, member?.description].filter(Boolean).join('\n\n') } };
  }

  async function declaredIn(file: string): Promise<Hit[]> {
    return (await loadIndexes(workspace)).flatMap(({ entries, language }) => {
      const entry = entries.get(file);
      return entry ? signaturesIn(entry).map((found) => ({ ...found, file, language })) : [];
    });
  }

  async function loadEntries() {
    return (await loadIndexes(workspace)).flatMap(({ entries }) => [...entries.values()]);
  }

  async function memberItems(owner: string, file: string): Promise<lsp.CompletionItem[]> {
    const mentions = (await loadEntries()).flatMap((entry) => signaturesIn(entry, owner));
    const crawled = mentions.filter((found) => parentOf(found) === owner);
    const members = await askMembers(owner, file);
    if (members.length === 0) return crawled.map(itemOf);
    const kinds = new Map(crawled.map(({ name, kind }) => [name, kind]));
    return members.map((member) => ({
      label: member.name,
      insertText: wordOf(member),
      filterText: wordOf(member),
      kind: completionKind(kinds.get(wordOf(member)) ?? (member.name.includes('(') ? 'method' : 'field')),
      documentation: member.description,
    }));
  }

  async function plainCompletion(file: string, typed: string): Promise<lsp.CompletionList> {
    const types = searchTypes(await loadIndexes(workspace), typed, MAX_COMPLETIONS);
    const hits = [...types, ...(await declaredIn(file))];
    const snippets = (await snippetsFor(workspace.ctx, file)).map(({ name, text, body }) => {
      return { ...SNIPPET_ITEM, label: name, insertText: body, documentation: text };
    });
    const named = new Map(hits.map((hit) => [hit.name, itemOf(hit)]));
    return { isIncomplete: types.length === MAX_COMPLETIONS, items: [...named.values(), ...snippets] };
  }

  async function referencedAt(params: lsp.TextDocumentPositionParams): Promise<Referenced | undefined> {
    const file = fileOf(params.textDocument.uri);
    const document = documents.read(file);
    const unsaved = findUnsaved(file);
    const place = { file, ...fromLspPosition(document, params.position) };
    const word = wordAt(document, params.position);
    const told = await signatureFromPosition(workspace.ctx, plugin, place, unsaved).catch(logFailure);
    if (told || !word.text) return told;

    const indexes = await loadIndexes(workspace);
    const entries = indexes.flatMap((index) => index.entries.get(file) ?? []);
    const records = entries.flatMap((entry) => [...signaturesIn(entry), ...referencesIn(entry)]);
    const { line, column } = fromLspPosition(document, word.range.start);
    // Some plugins count columns from 0, and unsaved changes move every record; the name is the surer sign.
    const onLine = records.filter((record) => record.line === line);
    const named = onLine.filter(({ signature }) => lastName(signature) === word.text);
    const exact = (unsaved ? named : onLine).find((record) => record.column === column) ?? named[0];
    const byName = exact ? [] : declarations(indexes, 'name', word.text);
    const found = exact ?? byName.find((hit) => hit.file === file) ?? byName[0];
    return found && { signature: found.signature };
  }

  async function declarationsOf({ signature, file }: Referenced): Promise<Hit[]> {
    const all = declarations(await loadIndexes(workspace), 'signature', signature);
    const inFile = all.filter((hit) => hit.file === file);
    return inFile.length > 0 ? inFile : all;
  }

  async function askMembers(signature: string, file: string): Promise<Member[]> {
    return (await membersFromSignature(workspace.ctx, plugin, signature, findUnsaved(file)).catch(logFailure)) ?? [];
  }

  function findUnsaved(file: string): Unsaved | undefined {
    const text = documents.read(file).getText();
    return isFile(file) && linesOf(readTextFile(file).text) === linesOf(text) ? undefined : { file, text };
  }
}

const namesIn = (text: string): string[] => text.match(/[\p{L}\p{N}_$]+/gu) ?? [];
const lastName = (signature: string): string => namesIn(signature.replace(/[(<].*/, '')).at(-1) ?? signature;
const wordOf = ({ name }: Member): string => name.replace(/\s*[(<].*/, '') || name;
const linesOf = (text: string): string => splitLines(text.trimEnd()).join('\n');

/** The wiki's layout names no parent, so there it is what comes before the name in the signature. */
function parentOf({ parent, signature, name }: Pick<Signature, 'parent' | 'signature' | 'name'>): string {
  const head = signature.replace(/\(.*/, '');
  return parent || head.slice(0, Math.max(head.lastIndexOf(name), 0)).replace(/(::|->|\W)$/, '');
}

function itemOf({ name, kind, signature }: Signature): lsp.CompletionItem {
  return { label: name, kind: completionKind(kind), detail: signature };
}
