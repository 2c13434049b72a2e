import { printable } from '../../base/text/format-text.ts';
import type { Level } from '../../core/editor/lua-api.ts';
import type { Progress, TerminalRequest, TerminalResult, Ui } from '../../core/editor/ui.ts';

const COLOURS: Record<Level, string> = { info: '', warning: '\x1b[33m', error: '\x1b[31m' };
const CLEAR_LINE = '\r\x1b[K';

/** Whether a window can be drawn and typed in. A pseudo-terminal that was never given a size reports none. */
export function hasScreen(): boolean {
  const { stdin, stderr, env } = process;
  return Boolean(stdin.isTTY && stderr.isTTY && stderr.columns && stderr.rows) && env.TERM !== 'dumb';
}

/** The terminal's way to the user. Standard output holds results and programs' output; the rest goes to standard error. */
export class TerminalUi implements Ui {
  readonly commandPrefix = 'shine';
  readonly resident = false;
  /** Standard output is kept for the one JSON value. */
  json = false;
  /** A program shares the terminal at the moment. */
  hasForeground = false;
  readerLeft = false;
  private progressShown = false;
  private atLineStart = true;

  get interactive(): boolean {
    return Boolean(process.stdin.isTTY && process.stderr.isTTY);
  }

  get stdin(): NodeJS.ReadStream {
    return process.stdin;
  }

  get joinsStreams(): boolean {
    return this.json;
  }

  async caughtUp(): Promise<void> {
    for (const stream of [process.stdout, process.stderr]) {
      if (stream.writableLength > 0) await new Promise((done) => stream.write('', done));
    }
  }

  write(stream: 'stdout' | 'stderr', text: string): void {
    this.clearProgress();
    if (!text) return;
    process[stream].write(text, (error) => (this.readerLeft ||= stream === 'stdout' && Boolean(error)));
    this.atLineStart = text.endsWith('\n');
  }

  print(text: string, level: Level = 'info'): void {
    const colour = process.stderr.isTTY && !process.env.NO_COLOR ? COLOURS[level] : '';
    this.write('stderr', `${colour}${printable(text)}${colour && '\x1b[0m'}\n`);
  }

  beginOutput(): void {}

  output(text: string, stream: 'stdout' | 'stderr' = 'stdout'): void {
    this.write(this.json ? 'stderr' : stream, text);
  }

  progress(title: string): Progress {
    const show = (text: string): void => {
      if (!process.stderr.isTTY || !this.atLineStart || this.hasForeground) return;
      const line = printable(text).replace(/\s+/g, ' ');
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
      this.progressShown = true;
    };
    show(`${title}…`);
    return { report: (text) => show(`${title}: ${text}`), end: () => this.clearProgress() };
  }

  async select(prompt: string, labels: readonly string[]): Promise<number | undefined> {
    this.clearProgress();
    // A confirmation is about what the terminal shows now, which the picker would cover.
    if (hasScreen() && labels.join() !== 'Yes,No') return (await import('./window/picker.ts')).pick(prompt, labels);
    return (await import('./prompts.ts')).select(prompt, labels);
  }

  async input(prompt: string, initial?: string): Promise<string | undefined> {
    this.clearProgress();
    return (await import('./prompts.ts')).input(prompt, initial);
  }

  // A terminal has no buffers, and the compiler's own output already shows its findings.
  async open(): Promise<void> {}
  async save(): Promise<void> {}
  async reload(): Promise<void> {}
  async diagnostics(): Promise<void> {}
  async unsaved(): Promise<string[]> {
    return [];
  }

  async terminal(request: TerminalRequest): Promise<TerminalResult> {
    const { start } = await import('../../base/process/process.ts');
    this.clearProgress();
    // Only the terminal's foreground group may read from it.
    const foreground = Boolean(process.stdin.isTTY);
    const child = await start(request, { foreground, stdio: [0, this.json ? 2 : 1, 2] });
    this.hasForeground = foreground;
    const status = await child.exited;
    this.hasForeground = false;
    return { status, tail: '' };
  }

  private clearProgress(): void {
    if (this.progressShown) process.stderr.write(CLEAR_LINE);
    this.progressShown = false;
  }
}
