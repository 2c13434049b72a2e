import { ShineError, Status } from '../../base/errors.ts';
import type { Editor } from '../../core/editor/lua-api.ts';
import { toLuaJson } from '../../core/editor/lua-json.ts';

/** The part of the RPC client that Shine uses. Neither side ever sends a request, so neither ever waits. */
export interface Notifier {
  notify(method: string, args: unknown[]): void;
}

export interface Reply {
  type: 'reply';
  id: number;
  result?: unknown;
  error?: string;
}

const RECEIVE = "require('shine.rpc').receive(...)";

/** Calls into `lua/shine/rpc.lua`. Values travel as JSON, which Neovim decodes faster than MessagePack tables. */
export class Channel implements Editor {
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private lastId = 0;
  private closed = false;

  constructor(private readonly nvim: Notifier) {}

  call: Editor['call'] = (name, ...args) => this.request({ name, args });
  wait: Editor['wait'] = (name, ...args) => this.request({ name, args, wait: true });
  send: Editor['send'] = (name, ...args) => this.post({ type: 'call', name, args });
  show: Editor['show'] = ({ name, data }) => this.post({ type: 'call', name: `${name}.show`, args: [data] });

  /** Sends a message. Lua decodes `payload` apart from it, with its nulls kept or dropped as the asker wants. */
  post(message: object, payload: unknown = null): void {
    if (!this.closed) this.nvim.notify('nvim_exec_lua', [RECEIVE, [toLuaJson(message), toLuaJson(payload)]]);
  }

  receive(reply: Reply): void {
    this.waiting.get(reply.id)?.(reply);
    this.waiting.delete(reply.id);
  }

  /** Fails every call that Neovim will now never answer. */
  close(): void {
    this.closed = true;
    for (const id of [...this.waiting.keys()]) this.receive({ type: 'reply', id, error: 'Neovim has quit.' });
  }

  private request<T>(call: { name: string; args: unknown[]; wait?: boolean }): Promise<T> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, ({ result, error }) =>
        error === undefined
          ? resolve((result ?? undefined) as T)
          : reject(new ShineError('editor', error, Status.failed)),
      );
      if (this.closed) this.close();
      else this.post({ type: 'call', id, ...call });
    });
  }
}
