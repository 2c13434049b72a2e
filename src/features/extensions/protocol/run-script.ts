// Runs an extension to its end: shows what it prints, carries out its prefixed lines in order, and replies.
import { setMaxListeners } from 'node:events';
import { Readable, type Writable } from 'node:stream';
import { Status } from '../../../base/errors.ts';
import { drained, start } from '../../../base/process/process.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Call, Exit } from '../call.ts';
import { resolveProgram } from '../launch.ts';
import { nestedContext } from '../nesting.ts';
import { Display } from './display.ts';
import { Input } from './input.ts';
import { LineHandler } from './line-handler.ts';
import { type Piece, type Role, Scanner } from './scanner.ts';

export interface RunOptions {
  role: Role;
  /** What goes to its standard input, beside the replies. Without it, there is no other input. */
  input?: Readable;
  display?: Display;
  /** Called when it falls silent after text with no line end. */
  onPrompt?(text: string): void;
}

const PROMPT_SILENCE_MS = 150;
/** These lines may run another program, which then gets the user's input. */
const RUNS_COMMAND = /^(command|request|editor)/;

/** For a command that the user typed, `runExtension` adds their input, progress and `stop`. */
export async function runProtocol(outer: Context, call: Call, options: RunOptions): Promise<Exit> {
  const ctx = nestedContext(outer, call.file);
  const { role, display = new Display(ctx) } = options;
  // Only in the terminal's foreground group can it open the terminal itself, as sudo and ssh do.
  const foreground = role !== 'reactive' && ctx.ui.stdin !== undefined && ctx.ui.interactive;
  const env = { ...call.env, SHINE_CHAIN: ctx.nesting?.chain.id };
  // Each script in a chain listens to the one signal.
  setMaxListeners(0, ctx.signal);
  const child = await start(await resolveProgram(outer, { ...call, env }), { foreground });
  const { stdin, stdout, stderr } = child.process as { stdin: Writable; stdout: Readable; stderr: Readable };
  const scanner = new Scanner(role);
  const handler = new LineHandler(ctx, call.file, role, display);
  const input = new Input(stdin, options.input ?? Readable.from([]), () => scanner.answered());
  let turn = Promise.resolve();
  let waiting = 0;
  let errorPrompt = '';

  const handle = async (pieces: Piece[]): Promise<void> => {
    for (const piece of pieces) {
      if (typeof piece !== 'string' && RUNS_COMMAND.test(piece.prefix)) await input.reply(() => handler.handle(piece));
      else await handler.handle(piece);
    }
  };
  const silence = setTimeout(() => {
    if (waiting > 0) return;
    display.text(scanner.release());
    if (scanner.prompt || errorPrompt) options.onPrompt?.(scanner.prompt || errorPrompt);
  }, PROMPT_SILENCE_MS);
  // Reading stops while a piece is dealt with, which keeps the order and bounds memory.
  const read = (pipe: Readable, use: (text: string) => Promise<void> | void): void => {
    pipe.setEncoding('utf8').on('data', (text: string) => {
      pipe.pause();
      waiting++;
      turn = turn.then(async () => {
        input.heard();
        await use(text);
        await ctx.ui.caughtUp?.();
        // As in a shell's pipeline, its next write fails once nobody reads.
        if (pipe === stdout && ctx.ui.readerLeft) pipe.destroy();
        waiting--;
        input.heard();
        silence.refresh();
        pipe.resume();
      });
    });
  };
  read(stdout, (text) => {
    errorPrompt = '';
    return handle(scanner.write(text));
  });
  read(stderr, (text) => {
    errorPrompt = text.slice(text.lastIndexOf('\n') + 1).slice(-200);
    display.text(text, 'stderr');
  });

  try {
    const status = await drained(child);
    await turn;
    await handle(scanner.end());
    ctx.signal.throwIfAborted();
    // The extension passes a failure on by exiting with its status, or by never asking about it.
    const failure = handler.failures.find((failed) => (status ? failed.status === status : !failed.asked));
    if (failure) return { status: failure.status, failedCommand: failure.line };
    return { status: status || (ctx.nesting?.chain.overflowed ? Status.failed : Status.done) };
  } finally {
    clearTimeout(silence);
    input.release();
    stdin.destroy();
  }
}
