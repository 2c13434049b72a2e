import { createServer, type Server, type Socket } from 'node:net';
import { log } from '../../base/log.ts';
import { privateSocket } from '../../base/process/sockets.ts';
import type { Context } from '../../core/app/context.ts';
import { describeError } from './choose-server.ts';
import { serveEditor } from './editor-connection.ts';
import type { Workspace } from './language-api.ts';
import { ServerInstance } from './server-instance.ts';
import { contextAt, type ServerScope } from './server-scope.ts';

const MAX_CRASHES = 5;
const FIRST_BACK_OFF_MS = 250;
/** A server that lived this long was well, so its crash starts a new count. */
const HEALTHY_MS = 60_000;

export type State = 'starting' | 'running' | 'restarting' | 'stopped' | 'failed' | 'unavailable';

/**
 * One project's server for one language, through all its restarts.
 *
 * Each connection to its socket is one instance. To restart, the host asks Neovim for a new client, which sends its buffers
 * again with their unsaved text, and takes the new server's capabilities.
 */
export class ManagedServer {
  state: State = 'stopped';
  instance?: ServerInstance;
  pid?: number;
  startedAt = 0;
  private address?: string;
  private listener?: Server;
  private crashes = 0;
  /** The last instance's. One of them that is broken may keep the next from naming it, and its repair must still be seen. */
  private triggerFiles: ReadonlySet<string> = new Set();
  private reason: Workspace['reason'] = 'edit';
  private backOff?: NodeJS.Timeout;
  /** Resolves when the last instance's server is gone. A new one waits for it, since they share their files. */
  private finished: Promise<void> = Promise.resolve();

  constructor(
    readonly key: string,
    public ctx: Context,
    readonly scope: ServerScope,
  ) {}

  /** Starts it, or starts it again. */
  start(reason: Workspace['reason'] = 'edit'): void {
    this.reason = reason;
    this.crashes = 0;
    this.halt('starting');
    this.connectEditor();
  }

  stop(): Promise<void> {
    this.halt('stopped');
    return this.finished;
  }

  async close(): Promise<void> {
    this.listener?.close();
    await this.stop();
  }

  private halt(state: State): void {
    clearTimeout(this.backOff);
    this.instance?.end();
    this.instance = undefined;
    this.pid = undefined;
    this.state = state;
  }

  private connectEditor(): void {
    const { language, root } = this.scope;
    const client = { key: this.key, name: `shine-${language.id}`, root, socket: this.listen() };
    this.ctx.ui.editor?.send('lsp.clients.connect', client);
  }

  private listen(): string {
    if (this.address) return this.address;
    const address = privateSocket('lsp');
    this.listener = createServer((socket) => this.accept(socket)).on('error', log);
    this.listener.listen(address).unref();
    this.address = address;
    return address;
  }

  private accept(socket: Socket): void {
    this.halt('starting');
    const instance = new ServerInstance(contextAt(this.ctx, this.scope.root), this.scope, this.reason);
    this.reason = 'edit';
    this.instance = instance;
    for (const file of this.triggerFiles) instance.triggers.addFile(file);
    this.triggerFiles = instance.triggers.files;
    socket.on('error', () => {}).on('close', () => instance.end());
    this.finished = this.finished.then(() => this.runInstance(instance, socket)).catch(log);
  }

  private async runInstance(instance: ServerInstance, socket: Socket): Promise<void> {
    const began = Date.now();
    const whileCurrent = (change: Partial<Pick<ManagedServer, 'state' | 'pid' | 'startedAt'>>): void => {
      if (this.instance === instance) Object.assign(this, change);
    };
    try {
      const served = await serveEditor(instance, socket, {
        launched: (pid) => whileCurrent({ pid, startedAt: Date.now() }),
        ready: () => whileCurrent({ state: 'running' }),
      });
      whileCurrent({ state: served ? 'stopped' : 'unavailable', pid: undefined });
      if (this.instance === instance && instance.hasCrashed) this.recover(instance, Date.now() - began);
    } catch (error) {
      const message = describeError(this.ctx, error);
      instance.log.line(message);
      whileCurrent({ state: 'failed', pid: undefined });
      if (this.instance === instance) this.ctx.ui.print(message, 'error');
    }
  }

  private recover({ name, cause }: ServerInstance, livedMs: number): void {
    const { ui } = this.ctx;
    this.crashes = livedMs < HEALTHY_MS ? this.crashes + 1 : 1;
    if (this.crashes >= MAX_CRASHES) {
      this.state = 'failed';
      const next = `See "${ui.commandPrefix} server log", then run "${ui.commandPrefix} server restart".`;
      ui.print(`${name} crashed ${MAX_CRASHES} times in a row and stays stopped: ${cause}. ${next}`, 'error');
      return;
    }
    if (this.crashes === 1)
      ui.print(`${name} crashed: ${cause}. Restarting it. See: ${ui.commandPrefix} server log`, 'warning');
    this.state = 'restarting';
    this.backOff = setTimeout(() => this.connectEditor(), FIRST_BACK_OFF_MS * 2 ** (this.crashes - 1));
  }
}
