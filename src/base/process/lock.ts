import { rmSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCode } from '../errors.ts';
import { shortHash } from '../text/hash.ts';
import { socketFolder } from './sockets.ts';

const RETRY_MS = 25;

export interface LockOptions {
  signal?: AbortSignal;
  /** Called once, if someone else holds the lock. */
  onWait?(): void;
  /** Asks the holder to give way. */
  urgent?: boolean;
  /** Called while this one holds the lock, when an urgent one waits for it. */
  onUrged?(): void;
}

/**
 * Runs work while no other Shine, and no other command of this one, holds the lock of that name.
 * The lock is a listening socket, so the system frees it when its holder dies.
 */
export async function withLock<T>(name: string, work: () => Promise<T>, options: LockOptions = {}): Promise<T> {
  const address = addressOf(`shine-lock-${process.getuid?.()}-${shortHash(name)}`);
  let server = await listen(address, options);
  if (!server) options.onWait?.();
  while (!server) {
    if (options.urgent) urge(address);
    await sleep(RETRY_MS, undefined, { signal: options.signal });
    if (address.startsWith('/') && (await isAbandoned(address))) rmSync(address, { force: true });
    server = await listen(address, options);
  }
  try {
    return await work();
  } finally {
    server.close();
  }
}

function addressOf(id: string): string {
  if (process.platform === 'linux') return `\0${id}`;
  return process.platform === 'win32' ? `\\\\.\\pipe\\${id}` : join(socketFolder(), id);
}

function listen(address: string, { onUrged }: LockOptions): Promise<Server | undefined> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.on('error', () => {}).on('data', () => onUrged?.()));
    server.once('error', (error) => (systemCode(error) === 'EADDRINUSE' ? resolve(undefined) : reject(error)));
    server.listen(address, () => resolve(server));
  });
}

/** A failure means that the holder has just left. */
function urge(address: string): void {
  connect(address)
    .on('error', () => {})
    .end('!');
}

function isAbandoned(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => resolve(!socket.destroy()));
    socket.on('error', (error) => resolve(systemCode(error) === 'ECONNREFUSED'));
  });
}
