import { rmSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { asShineError, ShineError, systemCode } from '../../base/errors.ts';
import { listFolder } from '../../base/fs/folders.ts';
import { log } from '../../base/log.ts';
import { socketFolder } from '../../base/process/sockets.ts';
import { type Context, createContext } from './context.ts';

// Shine processes of one user talk over a socket each: one JSON question per connection, one JSON answer.

interface Question {
  method: string;
  params: unknown;
  place: string;
}

type Answer<T> = { result?: T; error?: { code: string; message: string } };

const OWN_SOCKET = `peer-${process.pid}.sock`;
const TIMEOUT_MS = 5000;
let latest: Context | undefined;

/** Lets other processes call this one's `Feature.peerMethods`, with this context moved to the caller's place. */
export function servePeers(ctx: Context): void {
  const listening = latest !== undefined;
  latest = ctx;
  if (listening || process.platform === 'win32') return;
  try {
    const path = join(socketFolder(), OWN_SOCKET);
    rmSync(path, { force: true });
    createServer({ allowHalfOpen: true }, answer).on('error', log).listen(path).unref();
    process.once('exit', () => rmSync(path, { force: true }));
  } catch (error) {
    log(error);
  }
}

/** Calls a method in every other Shine process, and gives the answers that are not null. */
export async function askPeers<T>(ctx: Context, method: string, params: unknown, timeoutMs = TIMEOUT_MS): Promise<T[]> {
  const folder = socketFolder();
  const names = listFolder(folder).flatMap(({ name }) => (name.startsWith('peer-') && name !== OWN_SOCKET ? name : []));
  const question = { method, params, place: ctx.place };
  const answers = await Promise.all(names.map((name) => askOne<T>(join(folder, name), question, timeoutMs)));
  return answers.flatMap(({ result, error }) => {
    if (error) throw new ShineError(error.code, error.message);
    return result === undefined || result === null ? [] : [result];
  });
}

async function askOne<T>(path: string, question: Question, timeoutMs: number): Promise<Answer<T>> {
  const socket = connect(path).setTimeout(timeoutMs, () => socket.destroy());
  try {
    return await readJson(socket.end(JSON.stringify(question)));
  } catch (error) {
    // The socket of a process that was killed.
    if (systemCode(error) === 'ECONNREFUSED') rmSync(path, { force: true });
    return {};
  }
}

async function answer(socket: Socket): Promise<void> {
  let reply: Answer<unknown>;
  try {
    const { method, params, place } = await readJson<Question>(socket);
    const ctx = latest && createContext({ ...latest, cwd: place, file: undefined, cursor: undefined, profiles: {} });
    const handler = ctx?.app.features.find((feature) => feature.peerMethods?.[method])?.peerMethods?.[method];
    reply = { result: ctx && (await handler?.(ctx, params as never)) };
  } catch (error) {
    const { code, message } = asShineError(error);
    reply = { error: { code, message } };
  }
  socket.end(JSON.stringify(reply));
}

/** Reads to the end of the socket's input, and leaves it open for an answer. */
async function readJson<T>(socket: Socket): Promise<T> {
  const chunks = socket.on('error', () => {}).iterator({ destroyOnReturn: false });
  // Every command loads this file, and few of them need that module.
  return (await import('node:stream/consumers')).json(chunks) as Promise<T>;
}
