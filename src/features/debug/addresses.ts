// Where debuggers listen. A debug port runs any code that it is sent, so none is open to the network.

import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { socketFolder } from '../../base/process/sockets.ts';

export const LOOPBACK = '127.0.0.1';

let count = 0;

/** A path for a new file that only this user can reach. */
export const privatePath = (): string => join(socketFolder(), `debug-${process.pid}-${++count}`);

/** Listens on a port that the system picks. */
export async function listenOnLoopback(): Promise<{ server: Server; port: number }> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  return { server, port: (server.address() as AddressInfo).port };
}

/** For a program that must be told its port. */
export async function freePort(): Promise<number> {
  const { server, port } = await listenOnLoopback();
  await once(server.close(), 'close');
  return port;
}
