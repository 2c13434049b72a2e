import { type CancellationToken, type MessageConnection, ResponseError } from 'vscode-jsonrpc/node';
import type * as lsp from 'vscode-languageserver-protocol';
import { asShineError } from '../../base/errors.ts';
import { TreeWatcher } from '../../base/fs/folder-watcher.ts';
import { isSourceOf } from '../../core/app/language.ts';
import { warnOnce } from '../../core/editor/ui.ts';
import { onGoodBuild } from '../build/good-builds.ts';
import { withOffer } from './choose-server.ts';
import { fileOf, uriOf } from './documents.ts';
import type { Handlers, HostedServer } from './language-api.ts';
import { SEVERITIES } from './positions.ts';
import type { Run } from './server-instance.ts';

const TYPING_PAUSE_MS = 250;
const INCREMENTAL_SYNC = 2;
const REQUEST_CANCELLED = -32800;
const REQUEST_FAILED = -32803;

const CAPABILITIES: Record<keyof Handlers, lsp.ServerCapabilities> = {
  'textDocument/completion': { completionProvider: { triggerCharacters: ['.'] } },
  'textDocument/hover': { hoverProvider: true },
  'textDocument/signatureHelp': { signatureHelpProvider: { triggerCharacters: ['(', ','] } },
  'textDocument/definition': { definitionProvider: true },
  'textDocument/typeDefinition': { typeDefinitionProvider: true },
  'textDocument/implementation': { implementationProvider: true },
  'textDocument/references': { referencesProvider: true },
  'textDocument/rename': { renameProvider: true },
  'textDocument/documentSymbol': { documentSymbolProvider: true },
  'workspace/symbol': { workspaceSymbolProvider: true },
};

type AnyHandler = (params: unknown, signal: AbortSignal) => unknown;

/** Answers the editor from a language's own handlers. */
export class HostedSession {
  private watcher?: TreeWatcher;
  private timer?: NodeJS.Timeout;
  private diagnosing = false;
  private stale = false;
  /** What the editor shows for each file, as JSON. */
  private readonly published = new Map<string, string>();
  /** The files for which it shows an error. */
  private readonly failing = new Set<string>();

  constructor(
    private readonly run: Run,
    private readonly server: HostedServer,
    private readonly editor: MessageConnection,
  ) {}

  get pid(): number {
    return this.server.pid ?? process.pid;
  }

  start(): lsp.InitializeResult {
    const { run, server } = this;
    const capabilities = { textDocumentSync: { openClose: true, change: INCREMENTAL_SYNC, save: true } } as const;
    for (const [method, handler] of Object.entries(server.handlers)) {
      Object.assign(capabilities, CAPABILITIES[method as keyof Handlers]);
      this.editor.onRequest(method, (params: unknown, token: CancellationToken) =>
        this.answer(handler as AnyHandler, params, token),
      );
    }
    this.followDocuments();
    if (server.savedTextOnly) onGoodBuild(run.target.root, run.signal, () => this.withdrawErrors());
    if (server.changed || server.diagnose) {
      this.watcher = new TreeWatcher(
        run.folders(),
        (changes) => this.changedOnDisk(changes.map(({ file }) => file)),
        (text) => run.log.line(text),
      );
    }
    return { capabilities: { ...capabilities, ...server.capabilities }, serverInfo: { name: run.name } };
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    this.watcher?.close();
    await this.server.stop?.();
  }

  private async answer(handler: AnyHandler, params: unknown, token: CancellationToken): Promise<unknown> {
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort());
    try {
      if (!token.isCancellationRequested) return await handler(params, controller.signal);
    } catch (error) {
      if (!controller.signal.aborted) return new ResponseError(REQUEST_FAILED, asShineError(error).message);
    }
    return new ResponseError(REQUEST_CANCELLED, 'Cancelled');
  }

  private followDocuments(): void {
    const { editor, server } = this;
    const { documents } = this.run;
    editor.onNotification('textDocument/didOpen', ({ textDocument }: lsp.DidOpenTextDocumentParams) => {
      documents.open(fileOf(textDocument.uri), textDocument.text, textDocument.version);
      server.changed?.(fileOf(textDocument.uri));
      this.diagnoseAfter(0);
    });
    editor.onNotification('textDocument/didChange', (params: lsp.DidChangeTextDocumentParams) => {
      const file = fileOf(params.textDocument.uri);
      documents.change(file, params.contentChanges, params.textDocument.version);
      server.changed?.(file);
      // The editor has moved its marks with the text, so even an equal list must be sent again.
      if (this.published.has(file)) this.published.set(file, '');
      if (!server.savedTextOnly) this.diagnoseAfter(TYPING_PAUSE_MS);
    });
    editor.onNotification('textDocument/didSave', () => this.diagnoseAfter(0));
    editor.onNotification('textDocument/didClose', ({ textDocument }: lsp.DidCloseTextDocumentParams) => {
      const file = fileOf(textDocument.uri);
      documents.close(file);
      server.changed?.(file);
      if (this.published.has(file)) this.published.set(file, '');
      if (!server.savedTextOnly) this.diagnoseAfter(TYPING_PAUSE_MS);
    });
  }

  private changedOnDisk(files: readonly string[]): void {
    const sources = files.filter((file) => isSourceOf(this.run.target.language, file));
    for (const file of sources) this.server.changed?.(file);
    if (sources.some((file) => !this.run.documents.isOpen(file))) this.diagnoseAfter(TYPING_PAUSE_MS);
  }

  /** A good build has disproved the errors, and the next check may take as long as that build did. */
  private withdrawErrors(): void {
    if (this.failing.size === 0) return;
    for (const file of this.failing) this.publish(file, []);
    this.diagnoseAfter(0);
  }

  private diagnoseAfter(ms: number): void {
    clearTimeout(this.timer);
    if (this.server.diagnose && !this.run.signal.aborted) this.timer = setTimeout(() => this.diagnose(), ms);
  }

  private async diagnose(): Promise<void> {
    this.stale = this.diagnosing;
    if (this.diagnosing) return;
    this.diagnosing = true;
    try {
      const findings = (await this.server.diagnose?.('open')) ?? new Map();
      for (const file of new Set([...this.published.keys(), ...findings.keys()])) {
        this.publish(file, findings.get(file) ?? []);
      }
    } catch (error) {
      if (!this.run.signal.aborted) warnOnce(this.run.ctx.ui, withOffer(this.run.ctx, error));
    }
    this.diagnosing = false;
    if (this.stale) this.diagnoseAfter(0);
  }

  private publish(file: string, diagnostics: lsp.Diagnostic[]): void {
    const text = JSON.stringify(diagnostics);
    if (text === (this.published.get(file) ?? '[]')) return;
    if (diagnostics.length > 0) this.published.set(file, text);
    else this.published.delete(file);
    if (diagnostics.some(({ severity }) => severity === SEVERITIES.error)) this.failing.add(file);
    else this.failing.delete(file);
    void this.editor.sendNotification('textDocument/publishDiagnostics', { uri: uriOf(file), diagnostics });
  }
}
