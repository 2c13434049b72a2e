import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as lsp from 'vscode-languageserver-protocol';
import { joinWords } from '../../base/text/words.ts';
import { isRecord } from '../../base/type-guards.ts';
import type { Level } from '../../core/editor/lua-api.ts';
import { Wire } from './channel.ts';
import { uriOf } from './documents.ts';
import type { ExternalServer } from './language-api.ts';
import { MAX_MESSAGE_BYTES } from './message-reader.ts';
import type { Run } from './server-instance.ts';
import { type Launched, launch, streamsOf } from './server-process.ts';
import { WATCHED_FILES, WatchedFiles } from './watched-files.ts';

const STOP_MS = 8000;
const LEVELS: Record<number, Level> = { 1: 'error', 2: 'warning' };

/** What the host answers for the editor. All else passes through. */
const KEPT = [
  'window/logMessage',
  'window/showMessage',
  'workspace/configuration',
  'client/registerCapability',
  'client/unregisterCapability',
];

/** A server program, from its start to its end. */
export class ExternalSession {
  /** Resolves when the server has loaded the project. */
  readonly ready: Promise<void>;
  private markReady = (): void => {};
  private launched?: Launched;
  private wire?: Wire;
  private watched?: WatchedFiles;
  private initialized = false;

  constructor(
    private readonly run: Run,
    private readonly server: ExternalServer,
  ) {
    this.ready = new Promise((resolve) => (this.markReady = resolve));
  }

  get pid(): number | undefined {
    return this.launched?.child.pid;
  }

  /** Starts the program and connects to it. Without an editor, the caller handles all that the host does not. */
  async start(editor?: Wire): Promise<Wire> {
    const { run, server } = this;
    run.log.line(joinWords(server.argv));
    this.launched = await launch(server, run.target.root, run.log);
    const { child, ended } = this.launched;
    void ended.then((cause) => run.crashed(cause));
    // Waiting for the exit reads standard output, which would lose the first messages.
    if (!server.port) child.process.stdout?.pause();
    const { input, output } = await run.within(streamsOf(server, child, run.signal), `open port ${server.port}`);
    const wire = new Wire(input, output, {
      junk: (text) => run.log.write(text),
      tooLarge: () => run.crashed(`it sent a message of more than ${MAX_MESSAGE_BYTES >> 20} MB`),
      notified: (method, params) => this.notified(method, params),
    });
    // An exit closes the stream too, and tells more.
    input.on('close', () => setTimeout(() => run.crashed('it closed its connection'), 1000).unref());
    this.wire = wire;
    this.answerServer(wire, editor);
    if (editor) wire.relayTo(editor, KEPT);
    wire.listen();
    input.resume();
    return wire;
  }

  async initialize({ connection }: Wire, params: Partial<lsp.InitializeParams>): Promise<lsp.InitializeResult> {
    const { run, server } = this;
    const root = server.workspaceFolder ?? run.target.root;
    const { capabilities = {} } = params;
    const workspace = {
      ...capabilities.workspace,
      configuration: true,
      didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true },
    };
    const asked = connection.sendRequest<lsp.InitializeResult | null>('initialize', {
      ...params,
      rootUri: uriOf(root),
      rootPath: root,
      workspaceFolders: [{ uri: uriOf(root), name: basename(run.target.root) }],
      processId: process.pid,
      capabilities: { ...capabilities, workspace },
      initializationOptions: server.initializationOptions,
    });
    const result = await run.within(asked, 'answer');
    if (!isRecord(result?.capabilities)) throw run.failure('its first answer names no capabilities');
    this.initialized = true;
    void connection.sendNotification('initialized', {});
    void connection.sendNotification('workspace/didChangeConfiguration', { settings: server.settings });
    if (!server.readiness) this.markReady();
    return result;
  }

  /** `shutdown`, `exit`, and a kill for whatever still runs after eight seconds. */
  async stop(): Promise<void> {
    const { launched, wire } = this;
    this.watched?.close();
    if (launched && wire && this.initialized && !this.run.hasCrashed) {
      const exit = (): Promise<void> => wire.connection.sendNotification('exit');
      wire.connection
        .sendRequest('shutdown')
        .then(exit, exit)
        .catch(() => {});
      const late = await Promise.race([launched.ended.then(() => false), sleep(STOP_MS, true, { ref: false })]);
      if (late) this.run.log.line(`Killed, since it still ran ${STOP_MS / 1000} seconds after shutdown`);
    }
    await launched?.child.stop(0);
    await launched?.ended;
    wire?.connection.dispose();
  }

  private notified(method: string, params: unknown): void {
    const news = isRecord(params) ? this.server.readiness?.(method, params) : undefined;
    if (news === 'ready') this.markReady();
    else if (news) this.run.step(news.step);
  }

  private answerServer({ connection }: Wire, editor?: Wire): void {
    const { run } = this;
    const notify = (changes: lsp.FileEvent[]): void => void connection.sendNotification(WATCHED_FILES, { changes });
    const watched = new WatchedFiles(run.folders(), notify, (text) => run.log.line(text));
    this.watched = watched;
    if (editor && this.server.watchesLate) watched.startEarly();
    connection.onNotification('window/logMessage', ({ message }: lsp.LogMessageParams) => run.log.line(message));
    connection.onNotification('window/showMessage', ({ type, message }: lsp.ShowMessageParams) => {
      run.log.line(message);
      if (!run.signal.aborted) run.ctx.ui.print(`${run.name}: ${message}`, LEVELS[type]);
    });
    connection.onRequest('workspace/configuration', ({ items }: lsp.ConfigurationParams) =>
      items.map(({ section }) => sectionOf(this.server.settings, section)),
    );
    connection.onRequest('client/registerCapability', async ({ registrations }: lsp.RegistrationParams) => {
      if (!editor || run.signal.aborted) return;
      const others = registrations.filter(({ method }) => method !== WATCHED_FILES);
      for (const { id, method, registerOptions } of registrations) {
        if (method === WATCHED_FILES) watched.register(id, registerOptions);
      }
      if (others.length > 0)
        await editor.connection.sendRequest('client/registerCapability', { registrations: others });
    });
    connection.onRequest('client/unregisterCapability', async (params: lsp.UnregistrationParams) => {
      // The protocol fixes this spelling.
      const unregisterations = params.unregisterations.filter(({ method }) => method !== WATCHED_FILES);
      for (const { id } of params.unregisterations) watched.unregister(id);
      if (unregisterations.length > 0 && !run.signal.aborted) {
        await editor?.connection.sendRequest('client/unregisterCapability', { unregisterations });
      }
    });
  }
}

function sectionOf(settings: unknown, section: string | undefined): unknown {
  const names = section ? section.split('.') : [];
  return names.reduce((table, name) => (isRecord(table) ? table[name] : undefined), settings) ?? null;
}
