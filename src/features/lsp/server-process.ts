import { once } from 'node:events';
import { connect } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Child, drained, start } from '../../base/process/process.ts';
import type { ExternalServer } from './language-api.ts';
import type { ServerLog } from './server-log.ts';

const CONNECT_RETRY_MS = 50;
const TAIL_LENGTH = 2000;

export interface Launched {
  child: Child;
  /** Why it ended, as in "it exited with status 1". */
  ended: Promise<string>;
}

/** Starts a server's program. What it prints besides its messages goes to the log. */
export async function launch(server: ExternalServer, root: string, log: ServerLog): Promise<Launched> {
  const child = await start({ argv: server.argv, env: server.env, cwd: server.cwd ?? root });
  const { stdout, stderr } = child.process;
  let tail = '';
  for (const stream of server.port ? [stdout, stderr] : [stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => {
      tail = (tail + text).slice(-TAIL_LENGTH);
      log.write(text);
    });
  }
  const ended = drained(child).then((status) => {
    const { signalCode } = child.process;
    if (signalCode) return `it was ended by ${signalCode}`;
    const lines = tail.split('\n').filter((line) => /^\S/.test(line));
    const said = lines.findLast((line) => /error|exception/i.test(line)) ?? lines.at(-1);
    return `it exited with status ${status}${said ? ` (${said.trim().slice(0, 200)})` : ''}`;
  });
  return { child, ended };
}

/** The streams that carry the server's messages: its stdio, or a connection to its port once that is open. */
export async function openStreams(
  { port }: ExternalServer,
  { process: { stdin, stdout } }: Child,
  signal: AbortSignal,
): Promise<{ input: Readable; output: Writable }> {
  if (!port) return { input: stdout as Readable, output: stdin as Writable };
  for (;;) {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => {});
    try {
      await once(socket, 'connect', { signal });
      return { input: socket, output: socket };
    } catch {
      socket.destroy();
      await sleep(CONNECT_RETRY_MS, undefined, { signal });
    }
  }
}
