import { constants, homedir } from 'node:os';
import { asShineError } from '../../base/errors.ts';
import { printable } from '../../base/text/format-text.ts';
import type { Origin } from '../../core/app/context.ts';
import type { App } from '../../core/app/feature.ts';
import { execute, resolveLine } from '../../core/commands/execute.ts';
import { present } from '../../core/commands/present.ts';
import { hasScreen, TerminalUi } from './terminal-ui.ts';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs one command line, and exits with its status. */
export async function main(app: App, words: readonly string[]): Promise<void> {
  // A reader that left, as `head` does, is no reason to leave work half done.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const line = words.length === 0 && process.stdout.isTTY && hasScreen() ? await openWindow(app) : words;
  const status = typeof line === 'number' ? line : await runLine(app, line);
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit(status);
}

/** Runs one command line, prints its result or its error, and gives the exit status. */
async function runLine(app: App, words: readonly string[]): Promise<number> {
  const controller = new AbortController();
  const ui = new TerminalUi();
  const origin = originOf(app, ui, controller.signal);
  let signalled: number | undefined;
  const stop = (name: NodeJS.Signals): void => {
    // The terminal sends Ctrl-C to a foreground program too, which decides for itself what that means.
    if (name === 'SIGINT' && ui.hasForeground) return;
    if (signalled) process.exit(signalled);
    signalled = 128 + constants.signals[name];
    controller.abort();
  };
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    ui.json = await wantsJson(origin, words);
    const outcome = await execute(origin, words);
    if (ui.json) ui.write('stdout', `${JSON.stringify(outcome.result)}\n`);
    else present(ui, outcome, (lines) => ui.write('stdout', lines.map((line) => `${printable(line)}\n`).join('')));
    return signalled ?? outcome.status;
  } catch (error) {
    const { code, message, status } = asShineError(error);
    if (ui.json) ui.write('stdout', `${JSON.stringify({ error: { code, message } })}\n`);
    else ui.print(message, 'error');
    return signalled ?? status;
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}

/** Gives the words that the user composed in the run window, or the exit status if there are none. */
async function openWindow(app: App): Promise<string[] | number> {
  const { askForCommand } = await import('./window/run-window.ts');
  return askForCommand(originOf(app, new TerminalUi(), new AbortController().signal));
}

function originOf(app: App, ui: TerminalUi, signal: AbortSignal): Origin {
  return { app, ui, cwd: workingFolder(), setup: {}, profiles: {}, yes: false, signal };
}

async function wantsJson(origin: Origin, words: readonly string[]): Promise<boolean> {
  if (!words.includes('--json')) return false;
  // A line that cannot be read fails again in `execute`, and then its error is wanted as JSON.
  return resolveLine(origin, words).then(
    ({ line }) => line.globals.has('json'),
    () => true,
  );
}

function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    // The shell's folder was deleted. Commands that need it then say so by its name.
    return process.env.PWD ?? homedir();
  }
}
