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
import type { Plugin } from './session.ts';
import { snippetsFor } from './snippets.ts';

const MAX_COMPLETIONS = 200;
/** LSP's numbers for the kind and the format "snippet". */
const SNIPPET_ITEM = { kind: 15, insertTextFormat: 2 } as const;

export function pluginServer(workspace: Workspace, file: string): HostedServer {
  const server = new PluginServer(workspace, { file, root: scopeOf(workspace).root });
  workspace.restartOn(file);
  // The first crawl may be long, so it starts before the first question.
  loadIndexes(workspace).catch((error) => workspace.log(asShineError(error).message));
  return {
    handlers: {
      'textDocument/definition': (params) => server.definition(params),
      'textDocument/references': (params) => server.references(params),
      'textDocument/completion': (params) => server.completion(params),
      'textDocument/hover': (params) => server.hover(params),
      'textDocument/documentSymbol': async ({ textDocument }) =>
        symbolsOf(workspace.documents, await server.declaredIn(fileOf(textDocument.uri))),
      'workspace/symbol': ({ query }) => workspaceSymbols(workspace, query),
    },
  };
}

class PluginServer {
  constructor(
    private readonly workspace: Workspace,
    private readonly plugin: Plugin,
  ) {}

  async definition(params: lsp.TextDocumentPositionParams): Promise<lsp.Location[]> {
    const referenced = await this.referencedAt(params);
    const found = referenced ? await this.declarationsOf(referenced) : [];
    const locate = locator(this.workspace.documents);
    if (found.length > 0 || !referenced?.file || !isFile(referenced.file)) return found.map(locate);
    // The file was never crawled, as a library's is not, so the first mention of the name is the best guess.
    const name = lastName(referenced.signature);
    const lines = splitLines(this.workspace.documents.read(referenced.file).getText());
    const line = lines.findIndex((text) => namesIn(text).includes(name));
    const column = countCodePoints(lines[line]?.split(name)[0] ?? '') + 1;
    return [locate({ file: referenced.file, line: line + 1, column })];
  }

  async references(params: lsp.ReferenceParams): Promise<lsp.Location[]> {
    const referenced = await this.referencedAt(params);
    if (!referenced) return [];
    const uses = (await this.entries()).flatMap((entry) =>
      referencesIn(entry, `|${referenced.signature}|`).map((use) => ({ ...use, file: entry.path })),
    );
    const declared = params.context.includeDeclaration ? await this.declarationsOf(referenced) : [];
    const places = new Map([...declared, ...uses].map((at) => [`${at.line}:${at.column}:${at.file}`, at]));
    return [...places.values()].map(locator(this.workspace.documents));
  }

  async completion({ textDocument, position }: lsp.CompletionParams): Promise<lsp.CompletionList> {
    const file = fileOf(textDocument.uri);
    const document = this.workspace.documents.read(file);
    const { start } = wordAt(document, position).range;
    const before = lineText(document, position.line).slice(0, start.character);
    const access = /(\.|::|->)$/.exec(before);
    if (!access) return this.plainCompletion(file, document.getText({ start, end: position }));
    const receiver = { line: position.line, character: Math.max(access.index - 1, 0) };
    const owner = await this.referencedAt({ textDocument, position: receiver });
    return { isIncomplete: false, items: owner ? await this.memberItems(owner.signature, file) : [] };
  }

  async hover(params: lsp.HoverParams): Promise<lsp.Hover | null> {
    const referenced = await this.referencedAt(params);
    if (!referenced) return null;
    const { signature } = referenced;
    const [declared] = await this.declarationsOf(referenced);
    const name = declared?.name ?? lastName(signature);
    const parent = parentOf({ parent: declared?.parent ?? '', signature, name });
    const members = parent ? await this.members(parent, fileOf(params.textDocument.uri)) : [];
    const member = members.find((one) => wordOf(one) === name);
    const title = declared ? `${declared.kind} ${signature}` : signature;
    return { contents: { kind: 'plaintext', value: [title, member?.description].filter(Boolean).join('\n\n') } };
  }

  async declaredIn(file: string): Promise<Hit[]> {
    return (await loadIndexes(this.workspace)).flatMap(({ entries, language }) => {
      const entry = entries.get(file);
      return entry ? signaturesIn(entry).map((found) => ({ ...found, file, language })) : [];
    });
  }

  private async entries() {
    return (await loadIndexes(this.workspace)).flatMap(({ entries }) => [...entries.values()]);
  }

  private async memberItems(owner: string, file: string): Promise<lsp.CompletionItem[]> {
    const mentions = (await this.entries()).flatMap((entry) => signaturesIn(entry, owner));
    const crawled = mentions.filter((found) => parentOf(found) === owner);
    const members = await this.members(owner, file);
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

  private async plainCompletion(file: string, typed: string): Promise<lsp.CompletionList> {
    const types = searchTypes(await loadIndexes(this.workspace), typed, MAX_COMPLETIONS);
    const hits = [...types, ...(await this.declaredIn(file))];
    const snippets = (await snippetsFor(this.workspace.ctx, file)).map(({ name, text, body }) => {
      return { ...SNIPPET_ITEM, label: name, insertText: body, documentation: text };
    });
    const named = new Map(hits.map((hit) => [hit.name, itemOf(hit)]));
    return { isIncomplete: types.length === MAX_COMPLETIONS, items: [...named.values(), ...snippets] };
  }

  private async referencedAt(params: lsp.TextDocumentPositionParams): Promise<Referenced | undefined> {
    const { ctx, documents } = this.workspace;
    const file = fileOf(params.textDocument.uri);
    const document = documents.read(file);
    const unsaved = this.unsaved(file);
    const place = { file, ...fromLspPosition(document, params.position) };
    const word = wordAt(document, params.position);
    const told = await this.tolerate(signatureFromPosition(ctx, this.plugin, place, unsaved));
    if (told || !word.text) return told;

    const indexes = await loadIndexes(this.workspace);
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

  private async declarationsOf({ signature, file }: Referenced): Promise<Hit[]> {
    const all = declarations(await loadIndexes(this.workspace), 'signature', signature);
    const inFile = all.filter((hit) => hit.file === file);
    return inFile.length > 0 ? inFile : all;
  }

  private async members(signature: string, file: string): Promise<Member[]> {
    const answer = membersFromSignature(this.workspace.ctx, this.plugin, signature, this.unsaved(file));
    return (await this.tolerate(answer)) ?? [];
  }

  private unsaved(file: string): Unsaved | undefined {
    const text = this.workspace.documents.read(file).getText();
    return isFile(file) && linesOf(readTextFile(file).text) === linesOf(text) ? undefined : { file, text };
  }

  /** A plugin need not know every call, and may fail on one that it does not. */
  private tolerate<T>(answer: Promise<T>): Promise<T | undefined> {
    return answer.catch((error) => void this.workspace.log(asShineError(error).message));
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
