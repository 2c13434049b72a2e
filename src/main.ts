import { app } from './app.ts';
import type { Notifier } from './frontends/nvim/channel.ts';
import type { Host } from './frontends/nvim/host.ts';

/** The terminal front end. */
export async function cli(words: readonly string[]): Promise<void> {
  await (await import('./frontends/cli/main.ts')).main(app, words);
}

/** The host, as an RPC job on standard input and output. */
export async function host(): Promise<void> {
  (await import('./frontends/nvim/job.ts')).serveJob(app);
}

let providedHost: Host | undefined;

/** The host, inside Neovim's own Node provider, which owns the process and its end. */
export async function provided(nvim: Notifier, message: string): Promise<void> {
  const { Host } = await import('./frontends/nvim/host.ts');
  providedHost ??= new Host(app, nvim);
  providedHost.receive(message);
}
