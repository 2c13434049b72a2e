import { createServer, type Socket } from 'node:net';
import { delimiter, dirname } from 'node:path';
import { installPath } from '../../../base/locations.ts';
import { log } from '../../../base/log.ts';
import type { Program } from '../../../base/process/process.ts';
import { privateSocket } from '../../../base/process/sockets.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Editor } from '../../../core/editor/lua-api.ts';
import { maskSecrets } from './urls.ts';

/**
 * Runs a git that may ask for a password or a passphrase. In a terminal it asks there itself, in Neovim the question
 * is passed on, and with nobody to ask it has no terminal and fails.
 */
export async function withPrompts<T>(
  { ui }: Context,
  run: (env: Program['env'], foreground: boolean) => Promise<T>,
): Promise<T> {
  const { editor } = ui;
  if (!editor && ui.interactive) return run({}, true);
  // Through GPG_TTY, gpg would draw its prompt over Neovim's screen.
  const silent = { GIT_TERMINAL_PROMPT: '0', GPG_TTY: undefined };
  if (!editor || process.env.SSH_ASKPASS) return run(silent, false);
  const address = privateSocket('askpass');
  const server = createServer((socket) => answer(socket, editor))
    .on('error', log)
    .listen(address);
  // Git turns to SSH_ASKPASS after the user's own GIT_ASKPASS and core.askPass.
  const env = {
    ...silent,
    SSH_ASKPASS: installPath('src/features/git/resources/askpass.cjs'),
    SSH_ASKPASS_REQUIRE: 'force',
    SHINE_ASKPASS: address,
    PATH: `${process.env.PATH}${delimiter}${dirname(process.execPath)}`,
  };
  return run(env, false).finally(() => server.close());
}

function answer(socket: Socket, editor: Editor): void {
  let prompt = '';
  socket
    .setEncoding('utf8')
    .on('error', log)
    .on('data', async (text) => {
      prompt += text;
      if (!prompt.endsWith('\0')) return;
      const secret = !/^Username|\(yes\/no/.test(prompt);
      const asked = editor.wait('git.askpass.ask', maskSecrets(prompt.slice(0, -1)), secret);
      const given = await asked.catch(() => undefined);
      socket.end(given ? `${given}\n` : '');
    });
}
