// How the parts of a session connect. A debug connection can run any code, so nothing listens for longer than it must.

import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { log } from '../../base/log.ts';
import { privateSocket } from '../../base/process/sockets.ts';

const LOOPBACK = '127.0.0.1';

/**
 * Accepts one connection, and stops listening. `invite` gets the address: the path of a socket that only this user can
 * open, or with `tcp`, for a program that knows nothing else, `127.0.0.1:PORT`.
 */
export async function acceptOne(
  invite: (address: string) => unknown,
  { signal, tcp }: { signal: AbortSignal; tcp?: boolean },
): Promise<Socket> {
  const server = createServer({ noDelay: true }, (socket) => socket.on('error', log));
  server.maxConnections = 1;
  try {
    const path = tcp ? undefined : privateSocket('debug');
    await once(server.listen(path ? { path } : { host: LOOPBACK, port: 0 }), 'listening', { signal });
    const connected = once(server, 'connection', { signal });
    const address = path ?? `${LOOPBACK}:${(server.address() as AddressInfo).port}`;
    // An invitation may last longer than the wait, but one that fails ends it.
    const [socket] = await Promise.race([connected, (async () => invite(address))().then(() => connected)]);
    return socket;
  } finally {
    server.close();
  }
}
