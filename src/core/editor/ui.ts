import type { Readable } from 'node:stream';
import { Cancelled, ShineError } from '../../base/errors.ts';
import type { Program } from '../../base/process/process.ts';
import type { DiagnosticList, Position } from './diagnostic.ts';
import type { Editor, Level } from './lua-api.ts';

export interface Progress {
  report(text: string): void;
  /** Ends it. The text is for an editor's status area; a terminal shows the command's result instead. */
  end(text?: string, ok?: boolean): void;
}

export interface Choice<T> {
  label: string;
  detail?: string;
  value: T;
}

export interface TerminalRequest extends Program {
  title: string;
  /** The project that it belongs to. A new program replaces that project's last one on screen. */
  root: string;
  /** What an editor shows below the program, in place of its command line. */
  caption?: string;
  /** Takes the keyboard in an editor, whatever the settings say. */
  focus?: boolean;
  /** An editor also shows, as a message, the first line of output that holds this text, from that text on. */
  announce?: string;
}

export interface TerminalResult {
  status: number;
  /** The end of the output, without escape sequences. Empty where the program wrote straight to the user's terminal. */
  tail: string;
}

/** How a command reaches the user. Each front end implements it once. */
export interface Ui {
  /** `shine` or `:Shine`, for messages that give the next step. */
  readonly commandPrefix: string;
  /** Whether anyone can answer a question. */
  readonly interactive: boolean;
  /** The process outlives the command, so servers, compilers and caches can stay warm. */
  readonly resident: boolean;
  /** Present inside Neovim, for work on buffers and windows. A result goes to `Command.view` instead. */
  readonly editor?: Editor;
  /** What the user types or pipes in, where the front end has such a stream. */
  readonly stdin?: Readable;

  /** One short message. */
  print(text: string, level?: Level): void;
  /** Starts a new page of the console, for the output that follows. */
  beginOutput(title: string, root: string): void;
  /** A tool's output as it comes, in pieces of any size. */
  output(text: string, stream?: 'stdout' | 'stderr'): void;
  /** `output` sends both streams to one place. */
  readonly joinsStreams?: boolean;
  /** Waits while the reader of the output lags behind, so that a flood does not pile up in memory. */
  caughtUp?(): Promise<void>;
  /** Whoever read standard output has gone, as `head` does. */
  readonly readerLeft?: boolean;
  progress(title: string): Progress;

  /** Prefer `choose`, `ask` and `confirm` below, which handle cancelling and the lack of a terminal. */
  select(prompt: string, labels: readonly string[]): Promise<number | undefined>;
  input(prompt: string, initial?: string): Promise<string | undefined>;

  /** Shows a file in the editor. A terminal has none, and does nothing. */
  open(file: string, position?: Position): Promise<void>;
  /** Writes the changed buffers below these folders. */
  save(folders: readonly string[]): Promise<void>;
  /** The files that have unsaved changes. */
  unsaved(): Promise<string[]>;
  /** Rereads the unchanged buffers whose files changed on disk. */
  reload(): Promise<void>;
  diagnostics(list: DiagnosticList): Promise<void>;
  /** Runs a program that talks to the user, until it ends or the request's signal fires. */
  terminal(request: TerminalRequest): Promise<TerminalResult>;
}

const warned = new Set<string>();

/** Warns, unless this process already gave the same warning. */
export function warnOnce(ui: Ui, text: string): void {
  if (!warned.has(text)) ui.print(text, 'warning');
  warned.add(text);
}

/** The part of a command's context that a question needs. */
interface Asker {
  ui: Ui;
  yes: boolean;
}

/** Lets the user pick. With nobody to ask, fails with `otherwise`, which says what to type instead. */
export async function choose<T>(
  ctx: Asker,
  prompt: string,
  choices: readonly Choice<T>[],
  otherwise: string,
): Promise<T> {
  if (!ctx.ui.interactive) throw new ShineError('needs-answer', otherwise);
  const width = choices.reduce((widest, { label }) => Math.max(widest, label.length), 0);
  const labels = choices.map(({ label, detail }) => (detail ? `${label.padEnd(width)}  ${detail}` : label));
  const choice = choices[(await ctx.ui.select(prompt, labels)) ?? -1];
  if (!choice) throw new Cancelled();
  return choice.value;
}

/** Asks for a text. An empty answer cancels. */
export async function ask(ctx: Asker, prompt: string, otherwise: string, initial?: string): Promise<string> {
  if (!ctx.ui.interactive) throw new ShineError('needs-answer', otherwise);
  const answer = (await ctx.ui.input(prompt, initial))?.trim();
  if (!answer) throw new Cancelled();
  return answer;
}

/** Returns only if the user agrees, or gave `--yes`. */
export async function confirm(ctx: Asker, question: string): Promise<void> {
  if (ctx.yes) return;
  if (!ctx.ui.interactive) throw new ShineError('needs-answer', `${question} Add --yes to go ahead.`);
  if ((await ctx.ui.select(question, ['Yes', 'No'])) !== 0) throw new Cancelled();
}

/** Shows progress for as long as `work` takes. */
export async function withProgress<T>(ui: Ui, title: string, work: (progress: Progress) => Promise<T>): Promise<T> {
  const progress = ui.progress(title);
  try {
    const result = await work(progress);
    progress.end();
    return result;
  } catch (error) {
    progress.end(undefined, false);
    throw error;
  }
}
