// Where the prompt reads and writes: the user's own terminal, or a terminal buffer.

import { once } from 'node:events';
import type { Socket } from 'node:net';
import { Status } from '../../base/errors.ts';
import { installPath } from '../../base/locations.ts';
import { acceptOne } from './listen.ts';
import { HINT, Prompt } from './prompt.ts';
import type { Ending, Session } from './session.ts';

/** A byte that UTF-8 never has. It ends the text for `resources/relay-terminal.cjs`, and the exit status follows it. */
const END = 0xff;

/** Drives a session from Shine's prompt. */
export function openPrompt(session: Session): Promise<Ending> {
  const { ui } = session.target.ctx;
  if (ui.editor) return inTerminalBuffer(session);
  const streams = { input: process.stdin, output: process.stderr };
  new Prompt(session, streams, ui).run().then(session.end, session.fail);
  return session.ending();
}

/** A terminal buffer needs a program, so it runs one that relays its keys and its screen. */
async function inTerminalBuffer(session: Session): Promise<Ending> {
  const { signal, target } = session;
  const { name, root } = target.project;
  let relay: Promise<unknown> | undefined;
  let socket: Socket | undefined;
  const startRelay = (path: string): void => {
    const argv = [process.execPath, installPath('src/features/debug/resources/relay-terminal.cjs'), path];
    const request = { argv, cwd: root, root, title: `Debug ${name}`, caption: HINT, focus: true };
    relay = target.ctx.ui.terminal({ ...request, signal: target.ctx.signal }).then(session.end, session.fail);
  };
  const converse = async (): Promise<void> => {
    const screen = await acceptOne(startRelay, { signal });
    socket = screen;
    const [columns] = await once(screen, 'data', { signal });
    const output = Object.assign(screen.pause(), { columns: Number(columns) });
    const printer = {
      output: (text: string) => screen.write(text),
      print: (text: string) => screen.write(`${text}\n`),
    };
    await new Prompt(session, { input: screen, output, terminal: true }, printer).run();
  };
  const conversation = converse().then(session.end, session.fail);
  let status: number = Status.failed;
  try {
    const ending = await session.ending();
    status = ending.status;
    return ending;
  } finally {
    await conversation;
    socket?.resume().end(Buffer.from([END, status]));
    await relay;
  }
}
