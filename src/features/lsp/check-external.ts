// `check` for a server program: Shine acts as the editor, and collects the diagnostics.
import { setTimeout as sleep } from 'node:timers/promises';
import { type MessageConnection, ResponseError } from 'vscode-jsonrpc/node';
import type * as lsp from 'vscode-languageserver-protocol';
import { realPath, shortPath } from '../../base/fs/paths.ts';
import { fileOf, uriOf } from './documents.ts';
import { ExternalSession } from './external-session.ts';
import { findFiletypes } from './filetypes.ts';
import { ErrorCode } from './handler-table.ts';
import type { ExternalServer, Findings } from './language-api.ts';
import { errorAtTop, isError } from './positions.ts';
import type { ServerInstance } from './server-instance.ts';
import { findSourceFiles } from './server-scope.ts';
import { START_SECONDS } from './settings.ts';

/** Loading and checking may each take this many times `server.startSeconds`. */
const TIMEOUT_FACTOR = 10;
/**
 * LSP has no message for "that was all", so a server is done when it has been quiet for a while. The wait is longer
 * where nothing but its silence would make the check pass.
 */
const QUIET_MS = { usual: 3000, beforePass: 10_000 };
const POLL_MS = 100;
/** A server may report progress for every pull, so that cannot be a reason to pull again for ever. */
const MAX_PULLS = 4;
/** The versions of a document. Some servers give 0 to a file that they read from disk. */
const Version = { opened: 1, broken: 2, restored: 3 };
const SYNTAX_ERROR = '\n) ] } = ) ] }\n';
const RETRIED = [ErrorCode.cancelled, ErrorCode.contentModified, ErrorCode.serverCancelled];

const CAPABILITIES: lsp.ClientCapabilities = {
  textDocument: { synchronization: { didSave: true }, publishDiagnostics: { versionSupport: true }, diagnostic: {} },
  workspace: { diagnostics: { refreshSupport: true } },
  window: { workDoneProgress: true },
};

export async function checkExternal(instance: ServerInstance, server: ExternalServer): Promise<Findings> {
  const { findings, collector } = await collect(instance, server);
  if (!collector.isTainted) return findings;
  // Not every server says which text a finding is about, so only one that never saw a broken text can be believed.
  return (await collect(instance, server, collector.cleanFiles())).findings;
}

async function collect(instance: ServerInstance, server: ExternalServer, knownClean?: string[]) {
  const session = new ExternalSession(instance, server);
  try {
    const channel = await session.start();
    const collector = new Collector(instance, channel.connection, knownClean);
    const { capabilities } = await session.initialize(channel, { capabilities: CAPABILITIES });
    await instance.withTimeout(session.ready, 'load the project', TIMEOUT_FACTOR);
    const request = (method: string, params?: unknown) => channel.connection.sendRequest(method, params);
    const checking = server.checkAll?.(request, collector.pushed) ?? collector.checkEachFile(capabilities);
    return { collector, findings: await instance.withTimeout(checking, 'check the project', TIMEOUT_FACTOR) };
  } finally {
    await session.stop();
  }
}

class Collector {
  readonly pushed: Findings = new Map();
  /** Its findings changed after it was sent a broken text, so they may be about that. */
  isTainted = false;
  private readonly pulled: Findings = new Map();
  /** The opened files by their real paths, since a server may resolve links. */
  private readonly opened = new Map<string, string>();
  /** The files that have been changed to get an answer, with their version. */
  private readonly versions = new Map<string, number>();
  private readonly inProgress = new Set<lsp.ProgressToken>();
  private lastHeard = 0;
  /** The server has finished some work, or asked for a refresh, since the last pull began. */
  private isStale = false;

  constructor(
    private readonly instance: ServerInstance,
    private readonly connection: MessageConnection,
    /** Given on a second run, which breaks no text and does not wait for these files. */
    private readonly knownClean?: readonly string[],
  ) {
    connection.onRequest((method) => {
      this.isStale ||= method === 'workspace/diagnostic/refresh';
      this.lastHeard = Date.now();
      return null;
    });
    connection.onNotification('textDocument/publishDiagnostics', (params) => this.published(params));
    connection.onUnhandledProgress(({ token, value }) => {
      if (value.kind === 'begin') this.inProgress.add(token);
      if (value.kind === 'end' && this.inProgress.delete(token)) this.isStale = true;
      this.lastHeard = Date.now();
    });
  }

  /** Opens every source file. One that gets no answer gets an error that says so. */
  async checkEachFile({ textDocumentSync, diagnosticProvider }: lsp.ServerCapabilities): Promise<Findings> {
    const { ctx, scope, name } = this.instance;
    const files = findSourceFiles(scope);
    if (files.length === 0) return this.pushed;
    const sync = typeof textDocumentSync === 'number' ? { change: textDocumentSync } : (textDocumentSync ?? {});
    await this.open(files, !!sync.save);
    const unanswered = (): string[] =>
      files.filter((file) => !this.pushed.has(file) && !this.pulled.has(file) && !this.knownClean?.includes(file));
    if (diagnosticProvider) await this.pullAll(files, diagnosticProvider.identifier);
    else {
      await this.waitForQuiet(() => QUIET_MS.usual);
      const before = this.fingerprint();
      // Some servers say nothing of a clean file, but do answer when it was broken and is clean again.
      for (const file of sync.change && !this.knownClean ? unanswered() : []) this.change(file, Version.broken);
      await this.waitForQuiet(() => {
        if (unanswered().length > 0) return ctx.settings.get(START_SECONDS) * 1000;
        return [...this.pushed.values()].some((found) => found.some(isError)) ? QUIET_MS.usual : QUIET_MS.beforePass;
      });
      // A server may store what it holds when it ends.
      for (const [file, version] of this.versions) if (version === Version.broken) this.change(file, Version.restored);
      this.isTainted = this.versions.size > 0 && this.fingerprint() !== before;
    }
    const findings = new Map(this.pushed);
    for (const [file, found] of this.pulled) findings.set(file, [...(findings.get(file) ?? []), ...found]);
    const next = diagnosticProvider
      ? `See: ${ctx.ui.commandPrefix} server log`
      : `If it is slow, raise ${START_SECONDS.key}`;
    const notChecked = errorAtTop(`Not checked: ${name} gave no answer for this file. ${next}`);
    for (const file of unanswered()) findings.set(file, [notChecked]);
    return findings;
  }

  cleanFiles(): string[] {
    return [...this.versions.keys()].filter((file) => this.pushed.get(file)?.length === 0);
  }

  private fingerprint(): string {
    return JSON.stringify([...this.pushed].filter(([, found]) => found.length > 0));
  }

  /** Some servers check a file only when it is saved. */
  private async open(files: readonly string[], wantsSave: boolean): Promise<void> {
    const { ctx, scope, documents } = this.instance;
    const filetypes = await findFiletypes(ctx, scope.language, files);
    for (const [index, file] of files.entries()) {
      const [uri, text] = [uriOf(file), documents.read(file).getText()];
      this.opened.set(realPath(file), file);
      // An empty list from before the file was opened says nothing about it.
      if (this.pushed.get(file)?.length === 0) this.pushed.delete(file);
      const textDocument = { uri, languageId: filetypes[index], version: Version.opened, text };
      await this.connection.sendNotification('textDocument/didOpen', { textDocument });
      if (wantsSave) await this.connection.sendNotification('textDocument/didSave', { textDocument: { uri }, text });
    }
    this.lastHeard = Date.now();
  }

  private published({ uri, version, diagnostics }: lsp.PublishDiagnosticsParams): void {
    this.lastHeard = Date.now();
    if (!uri.startsWith('file:')) return;
    const opened = this.opened.get(realPath(fileOf(uri)));
    const file = opened ?? fileOf(uri);
    if (opened && (version ?? Version.opened) < Version.opened && diagnostics.length === 0) return;
    if (this.versions.get(file) === Version.broken) this.change(file, Version.restored);
    const lines = this.versions.has(file) ? this.instance.documents.read(file).lineCount : Infinity;
    const isAboutBroken = version === Version.broken || diagnostics.some(({ range }) => range.start.line >= lines);
    if (!(this.versions.has(file) && isAboutBroken)) this.pushed.set(file, diagnostics);
  }

  /** Changes only the server's copy of the text. No save follows, and the server's requests for edits are not carried out. */
  private change(file: string, version: number): void {
    this.versions.set(file, version);
    const text = this.instance.documents.read(file).getText() + (version === Version.broken ? SYNTAX_ERROR : '');
    const params = { textDocument: { uri: uriOf(file), version }, contentChanges: [{ text }] };
    void this.connection.sendNotification('textDocument/didChange', params);
  }

  private async pullAll(files: readonly string[], identifier?: string): Promise<void> {
    for (let round = 0; round === 0 || (this.isStale && round < MAX_PULLS); round++) {
      this.isStale = false;
      for (const file of files) {
        const what = `check ${shortPath(this.instance.scope.root, file)}`;
        const items = await this.instance.withTimeout(this.pull(file, identifier), what);
        if (items) this.pulled.set(file, items);
      }
      this.lastHeard = Date.now();
      await this.waitForQuiet(() => QUIET_MS.usual);
    }
  }

  private async pull(file: string, identifier?: string): Promise<lsp.Diagnostic[] | undefined> {
    const params = { textDocument: { uri: uriOf(file) }, identifier };
    for (;;) {
      try {
        type Report = Partial<lsp.FullDocumentDiagnosticReport> | null;
        return (await this.connection.sendRequest<Report>('textDocument/diagnostic', params))?.items;
      } catch (error) {
        if (!(error instanceof ResponseError && RETRIED.includes(error.code))) throw error;
        if (error.data?.retriggerRequest === false) return undefined;
      }
      await sleep(POLL_MS, undefined, { signal: this.instance.signal });
    }
  }

  private async waitForQuiet(neededMs: () => number): Promise<void> {
    while (this.inProgress.size > 0 || Date.now() - this.lastHeard < neededMs()) {
      await sleep(POLL_MS, undefined, { signal: this.instance.signal });
    }
  }
}
