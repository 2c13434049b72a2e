import { Transport } from 'neovim/lib/utils/transport.js';
import { log } from '../../base/log.ts';
import type { App } from '../../core/app/feature.ts';
import { Host } from './host.ts';

/** Serves the Neovim that started this process, until its end of the pipe closes. */
export function serveJob(app: App): void {
  // Standard output is the RPC channel.
  console.log = console.info = console.debug = log;
  process.on('uncaughtException', log).on('unhandledRejection', log);
  // Only notifications travel, so the client above the transport, with its opening requests, would just cost time.
  const nvim = new Transport();
  process.stdout.on('error', () => {});
  nvim.attach(process.stdout, process.stdin, undefined);
  const host = new Host(app, nvim);
  nvim.on('notification', (method: string, [text]: [string]) => method === 'shine' && host.receive(text));
  const quit = (): void => void host.shutDown().finally(() => process.exit(0));
  process.stdin.once('close', quit);
  process.on('SIGTERM', quit).on('SIGHUP', quit).on('SIGINT', quit);
}
