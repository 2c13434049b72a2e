// JSON-RPC with the debugger in Haxe's interpreter. Each message follows its length.

import type { Socket } from 'node:net';
import { RpcChannel } from '../../../base/process/rpc.ts';
import { programEnded, refusal } from '../../../features/debug/errors.ts';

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

/** `fail` hears of a message that cannot be read. */
export function evalChannel(socket: Socket, fail: (error: unknown) => void): RpcChannel {
  const channel = new RpcChannel((message) => {
    const body = Buffer.from(JSON.stringify(message));
    if (body.length > MAX_REQUEST_BYTES) throw new Error("Haxe's debugger takes at most 64 KB at once. Send less.");
    const length = Buffer.alloc(2);
    length.writeUInt16LE(body.length);
    socket.write(Buffer.concat([length, body]));
  }, refusal);
  const receive = (text: string): void => {
    try {
      channel.receive(JSON.parse(text));
    } catch (error) {
      fail(error);
    }
  };
  // Haxe spins if its debugger hangs up, so the socket is left to close with the program.
  socket.on('data', readFrames(receive)).on('close', () => channel.close(programEnded()));
  return channel;
}
