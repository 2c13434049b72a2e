import { once } from 'node:events';
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping.js';
import { WebSocket } from 'ws';
import { log } from '../../../base/log.ts';
import { Calls } from '../errors.ts';

type Commands = ProtocolMapping.Commands & {
  'NodeRuntime.notifyWhenWaitingForDisconnect': { paramsType: [{ enabled: boolean }]; returnType: undefined };
};
type Events = ProtocolMapping.Events & { 'NodeRuntime.waitingForDisconnect': [] };

/** A connection to Node's inspector. */
export class Inspector {
  private readonly calls = new Calls();
  private readonly listeners = new Map<string, (params: never) => void>();

  private constructor(private readonly socket: WebSocket) {
    socket.on('error', log).on('close', () => this.calls.close());
    socket.on('message', (data) => {
      const message = JSON.parse(String(data));
      if (message.method) this.listeners.get(message.method)?.(message.params as never);
      else this.calls.settle(message);
    });
  }

  /** A halted program runs on if its debugger hangs up, so the socket is left to close with the program. */
  static async connect(url: string, signal: AbortSignal): Promise<Inspector> {
    signal.throwIfAborted();
    const inspector = new Inspector(new WebSocket(url));
    await once(inspector.socket, 'open', { signal });
    return inspector;
  }

  call<M extends keyof Commands>(
    method: M,
    ...[params]: Commands[M]['paramsType']
  ): Promise<Commands[M]['returnType']> {
    return this.calls.make((id) => this.socket.send(JSON.stringify({ id, method, params })));
  }

  on<E extends keyof Events>(event: E, listener: (params: Events[E][0]) => void): void {
    this.listeners.set(event, listener);
  }

  close(): void {
    this.socket.terminate();
  }
}
