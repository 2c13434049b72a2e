// The calling side of JSON-RPC with another process, whatever frames its messages.

import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import {
  CancellationTokenSource,
  createMessageConnection,
  type DataCallback,
  Event,
  type Message,
  type MessageConnection,
  type RequestMessage,
  ResponseError,
} from 'vscode-jsonrpc/node';

const CLOSED = '$/closed';
const MESSAGE_START = '{"jsonrpc":';

export class RpcChannel {
  /** Takes a message from the other side. */
  receive: DataCallback = () => {};
  private readonly connection: MessageConnection;
  private closedWith?: Error;

  /** `toError` makes the error for a request that `send` or the other side refuses. */
  constructor(
    send: (message: Message) => void,
    private readonly toError: (message: string) => Error,
  ) {
    const base = { onError: Event.None, onClose: Event.None, dispose: () => {} };
    const listen = (receive: DataCallback) => {
      this.receive = receive;
      return base;
    };
    const write = async (message: Message): Promise<void> => {
      try {
        send(message);
      } catch (error) {
        // Thrown into the library, it would also become an unhandled rejection.
        const { id } = message as RequestMessage;
        this.receive({ jsonrpc: '2.0', id, error: { code: 0, message: (error as Error).message } } as Message);
      }
    };
    this.connection = createMessageConnection(
      { ...base, onPartialMessage: Event.None, listen },
      { ...base, end: () => {}, write },
    );
    this.connection.onNotification(CLOSED, (error: Error) => {
      this.closedWith = error;
      this.connection.dispose();
    });
    this.connection.listen();
  }

  /** When `signal` fires, the other side is asked to cancel. The request still waits for its answer. */
  async request<T = void>(method: string, params: object | string = {}, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    const source = new CancellationTokenSource();
    const cancel = (): void => source.cancel();
    signal?.addEventListener('abort', cancel);
    try {
      return await this.connection.sendRequest<T>(method, params, source.token);
    } catch (error) {
      signal?.throwIfAborted();
      throw this.closedWith ?? (error instanceof ResponseError ? this.toError(error.message) : error);
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** Sets the one listener for a notification. */
  on<T>(method: string, listener: (params: T) => void): void {
    if (!this.closedWith) this.connection.onNotification(method, listener);
  }

  /** Fails the open requests and all later ones. It waits in line, so that answers which came before it still count. */
  close(error: Error): void {
    this.receive({ jsonrpc: '2.0', method: CLOSED, params: error } as Message);
  }
}

export interface LineChannelOptions {
  toError(message: string): Error;
  /** Gets each line that is no message. */
  onStray(line: string): void;
  /** A message cannot be read. It may be an answer that a request would await for ever, so this must end the other side. */
  onDamage(): unknown;
}

/** A channel with one message on each line. Each that comes in must start with its `jsonrpc` field. */
export function lineChannel(input: Readable, output: Writable, options: LineChannelOptions): RpcChannel {
  const channel = new RpcChannel((message) => output.write(toLine(message)), options.toError);
  const lines = createInterface(input).on('error', options.onDamage);
  lines.on('line', (line) => {
    try {
      if (line.startsWith(MESSAGE_START)) channel.receive(JSON.parse(line));
      else if (line) options.onStray(line);
    } catch {
      options.onDamage();
    }
  });
  return channel;
}

/** Newer versions of Node's readline also end a line at Unicode's own separators. */
const toLine = (message: Message): string =>
  `${JSON.stringify(message).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`;
