import { once } from 'node:events';
import type { Server, Socket } from 'node:net';
import { log } from '../../../base/log.ts';
import { Calls, refusal } from '../../../features/debug/errors.ts';
import type { DebugHost } from '../../../features/debug/language-api.ts';

/** Haxe reads a length of 16 bits, though it writes one of 32. */
const MAX_REQUEST_BYTES = 0xffff;

/** Turns the pieces of a stream into the messages that Haxe framed. */
export function readFrames(onMessage: (text: string) => void): (piece: Buffer) => void {
  let pieces: Buffer[] = [];
  let size = 0;
  let needed = 4;
  return (piece) => {
    pieces.push(piece);
    size += piece.length;
    if (size < needed) return;
    let rest = Buffer.concat(pieces);
    for (;;) {
      needed = rest.length < 4 ? 4 : 4 + rest.readUInt32LE();
      if (rest.length < needed) break;
      onMessage(rest.toString('utf8', 4, needed));
      rest = rest.subarray(needed);
    }
    pieces = [rest];
    size = rest.length;
  };
}

/** JSON-RPC with the debugger in Haxe's interpreter. */
export class EvalConnection {
  onEvent: (method: string, params: { threadId: number; text?: string }) => void = () => {};
  private readonly calls = new Calls();

  private constructor(
    private readonly socket: Socket,
    host: DebugHost,
  ) {
    const receive = (text: string): void => {
      try {
        const message = JSON.parse(text);
        if (message.method) this.onEvent(message.method, message.params);
        else this.calls.settle(message);
      } catch (error) {
        host.fail(error);
      }
    };
    socket.setNoDelay().on('data', readFrames(receive));
    // Haxe spins if its debugger hangs up, so the socket is left to close with the program.
    socket.on('error', log).on('close', () => this.calls.close());
  }

  /** Waits for Haxe to connect. The port closes then. */
  static async accept(server: Server, host: DebugHost): Promise<EvalConnection> {
    try {
      const [socket] = await once(server, 'connection', { signal: host.signal });
      return new EvalConnection(socket, host);
    } finally {
      server.close();
    }
  }

  call<T = void>(method: string, params: object = {}): Promise<T> {
    return this.calls.make((id) => {
      const body = Buffer.from(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
      if (body.length > MAX_REQUEST_BYTES) throw refusal("Haxe's debugger takes at most 64 KB at once. Send less.");
      const length = Buffer.alloc(2);
      length.writeUInt16LE(body.length);
      this.socket.write(Buffer.concat([length, body]));
    });
  }
}
