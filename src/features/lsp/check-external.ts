import { setTimeout as sleep } from 'node:timers/promises';
import type { MessageConnection } from 'vscode-jsonrpc/node';
import type * as lsp from 'vscode-languageserver-protocol';
import { fileOf, uriOf } from './documents.ts';
import { ExternalSession } from './external-session.ts';
import type { ExternalServer, Findings } from './language-api.ts';
import type { ServerInstance } from './server-instance.ts';
import { findSourceFiles } from './server-scope.ts';

/** Checking may take this many times `server.startSeconds`. */
const PATIENCE = 10;
/** LSP has no word for "that was all", so a server counts as done when it has been silent for a while. */
const SILENCE_MS = { allAnswered: 1000, someAnswered: 4000, noneAnswered: 15_000 };
const POLL_MS = 50;

const CAPABILITIES: lsp.ClientCapabilities = {
  textDocument: { publishDiagnostics: {}, diagnostic: {} },
  window: { workDoneProgress: true },
};

/** Plays the editor for a server program, and collects its diagnostics. */
export async function checkExternal(instance: ServerInstance, server: ExternalServer): Promise<Findings> {
  const session = new ExternalSession(instance, server);
  try {
    const channel = await session.start();
    const { connection } = channel;
    const collector = new Collector(connection);
    const { capabilities } = await session.initialize(channel, { capabilities: CAPABILITIES });
    await instance.withTimeout(session.ready, 'load the project', PATIENCE);
    const request = (method: string, params?: unknown): Promise<unknown> => connection.sendRequest(method, params);
    const checking =
      server.checkAll?.(request, collector.findings) ??
      openAll(instance, connection, collector, !!capabilities.diagnosticProvider);
    await instance.withTimeout(checking, 'check the project', PATIENCE);
    return new Map(collector.findings);
  } finally {
    instance.end();
    await session.stop();
  }
}

async function openAll(
  instance: ServerInstance,
  connection: MessageConnection,
  collector: Collector,
  pulls: boolean,
): Promise<void> {
  const files = findSourceFiles(instance.scope);
  for (const file of files) {
    const text = instance.documents.read(file).getText();
    const textDocument = { uri: uriOf(file), languageId: instance.scope.language.id, version: 0, text };
    await connection.sendNotification('textDocument/didOpen', { textDocument });
  }
  if (!pulls) return collector.settled(files, instance.signal);
  for (const file of files) {
    const params = { textDocument: { uri: uriOf(file) } };
    const report = await connection.sendRequest<lsp.FullDocumentDiagnosticReport>('textDocument/diagnostic', params);
    collector.findings.set(file, report.items);
  }
}

class Collector {
  readonly findings: Findings = new Map();
  private readonly working = new Set<lsp.ProgressToken>();
  private heardAt = 0;

  constructor(connection: MessageConnection) {
    connection.onRequest(() => null);
    connection.onNotification(
      'textDocument/publishDiagnostics',
      ({ uri, diagnostics }: lsp.PublishDiagnosticsParams) => {
        if (uri.startsWith('file:')) this.findings.set(fileOf(uri), diagnostics);
        this.heardAt = Date.now();
      },
    );
    connection.onUnhandledProgress(({ token, value }) => {
      if (value.kind === 'begin') this.working.add(token);
      if (value.kind === 'end') this.working.delete(token);
      this.heardAt = Date.now();
    });
  }

  async settled(files: readonly string[], signal: AbortSignal): Promise<void> {
    this.heardAt = Date.now();
    while (this.working.size > 0 || Date.now() - this.heardAt < this.silenceNeeded(files)) {
      await sleep(POLL_MS, undefined, { signal });
    }
  }

  private silenceNeeded(files: readonly string[]): number {
    if (files.every((file) => this.findings.has(file))) return SILENCE_MS.allAnswered;
    return this.findings.size > 0 ? SILENCE_MS.someAnswered : SILENCE_MS.noneAnswered;
  }
}
