import { app } from './app.ts';
import type { Notifier } from './frontends/nvim/channel.ts';

/** The terminal front end. */
export async function cli(words: readonly string[]): Promise<void> {
  await (await import('./frontends/cli/main.ts')).main(app, words);
}

/** The host, as an RPC job on standard input and output. */
export async function host(): Promise<void> {
  (await import('./frontends/nvim/job.ts')).serveJob(app);
}

/** The host, inside Neovim's own Node provider. */
export async function provided(nvim: Notifier, message: string): Promise<void> {
  (await import('./frontends/nvim/provider.ts')).receive(app, nvim, message);
}
