// The screen that the run window and the picker share: a heading, a line to type in, a list, help and the keys.
import { constants } from 'node:os';
import { createInterface, emitKeypressEvents, type Key } from 'node:readline';
import { PassThrough, Writable } from 'node:stream';
import blessed from 'blessed';
import { columns, printable, wrap } from '../../../base/text/format-text.ts';

/** What the window shows for the line as it is now. */
export interface View {
  heading: string;
  /** Each is a name and, optionally, what it means. */
  rows: readonly (readonly string[])[];
  selected?: number;
  help: readonly string[];
  keys: string;
}

/** Gets each key first. It returns true for one that it has used; the others edit the line. Later keys wait for it. */
export type KeyHandler = (name: string) => boolean | Promise<boolean>;

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** How long a lone Escape waits for the rest of a key's sequence. */
const ESCAPE_MS = 50;

export class Window {
  /** Settles when the window has closed: with 128 plus the number of a signal that closed it, else with 0. */
  readonly closed: Promise<number>;
  private end?: (status: number) => void;
  private view?: View;
  private readonly screen = blessed.screen({
    // Blessed cannot read today's terminfo files, and every terminal in use understands xterm's sequences.
    // Its key decoder loses keys that arrive together, so it gets no input; Node's readline edits the line.
    program: blessed.program({
      terminal: 'xterm',
      extended: false,
      input: new PassThrough(),
      output: process.stderr,
      buffer: true,
    }),
    fullUnicode: true,
    forceUnicode: true,
  });
  private readonly page = blessed.box({ screen: this.screen, parent: this.screen, wrap: false });
  private readonly editor = createInterface({
    input: new PassThrough(),
    output: new Writable({ write: (_text, _encoding, done) => done() }),
    terminal: true,
    escapeCodeTimeout: ESCAPE_MS,
  });

  constructor(
    private readonly prompt: string,
    private readonly onKey: KeyHandler,
    private readonly onChange: () => void,
  ) {
    // Blessed saves the cursor at each draw. Some terminals have one slot for that, which holds the shell's place.
    // And not all have the old character set for lines, which it would prefer to Unicode's.
    Object.assign(Reflect.get(this.screen, 'tput'), { sc: () => '', rc: () => '', brokenACS: true });
    const keys = new PassThrough();
    const forward = (bytes: Buffer): void => void keys.write(bytes);
    const cancel = (): void => this.close();
    const onSignal = (name: NodeJS.Signals): void => this.close(128 + constants.signals[name]);
    emitKeypressEvents(keys, this.editor);
    let turn = Promise.resolve();
    keys.on('keypress', (text: string | undefined, key: Key) => {
      if (key.ctrl && key.name === 'c') this.close();
      turn = turn.then(() => this.press(text, key));
    });
    process.stdin.setRawMode(true).on('data', forward).on('end', cancel).on('error', cancel).resume();
    for (const name of ENDING_SIGNALS) process.on(name, onSignal);
    this.screen.on('resize', () => this.draw());
    this.closed = new Promise((resolve) => {
      this.end = (status) => {
        this.screen.destroy();
        this.editor.close();
        process.stdin.setRawMode(false).off('data', forward).off('end', cancel).off('error', cancel).pause();
        for (const name of ENDING_SIGNALS) process.off(name, onSignal);
        resolve(status);
      };
    });
  }

  get line(): string {
    return this.editor.line;
  }

  /** The part of the line before the cursor. */
  get before(): string {
    return this.editor.line.slice(0, this.editor.cursor);
  }

  /** Replaces the line, and puts the cursor between the two parts. */
  setLine(before: string, after = ''): void {
    Object.assign(this.editor, { line: before + after, cursor: before.length });
  }

  show(view: View): void {
    this.view = view;
    this.draw();
  }

  close(status = 0): void {
    const { end } = this;
    this.end = undefined;
    end?.(status);
  }

  private async press(text: string | undefined, key: Key): Promise<void> {
    if (!this.end) return;
    const name = `${key.ctrl ? 'C-' : ''}${key.shift ? 'S-' : ''}${key.name === 'return' ? 'enter' : key.name}`;
    if (name === 'escape' || (name === 'C-d' && !this.line)) {
      this.close();
    } else if (!(await this.onKey(name)) && !['C-z', 'tab', 'enter'].includes(name)) {
      this.editor.write(text, key);
      this.draw();
      this.onChange();
    }
  }

  private draw(): void {
    if (!this.view || !this.end) return;
    const { heading, rows, selected, help, keys } = this.view;
    const width = Math.max(Number(this.screen.width) - 1, 1);
    const height = Number(this.screen.height);
    const fitted = (text: string, most: number): string[] => {
      const lines = text ? wrap(printable(text).replaceAll('\t', ' '), width) : [];
      return lines.length > most ? [...lines.slice(0, Math.max(most - 1, 0)), '…'].slice(0, most) : lines;
    };
    const top = fitted(heading, Math.floor(height / 2));
    const bottom = fitted(help.join('\n'), Math.floor((height - top.length) / 2) - 1);
    const rule = styled('dim', '─'.repeat(width));
    const room = Math.max(height - top.length - 3 - (bottom.length ? bottom.length + 1 : 0), 1);
    const first = Math.max((selected ?? 0) - room + 1, 0);
    const list = columns(rows.slice(first, first + room).map((row) => row.map(oneLine))).map((row, at) =>
      first + at === selected ? styled('inverse', `> ${row}`) : `  ${row}`,
    );
    const more = rows.length - first - list.length;
    const { text, column } = this.scrolledLine(width);
    const lines = [
      ...top.map((line) => styled('bold', line)),
      text,
      rule,
      ...list,
      ...Array<string>(room - list.length).fill(''),
      ...(bottom.length ? [rule, ...bottom] : []),
      styled('dim', more > 0 ? `${more} more  ${keys}` : keys),
    ];
    this.page.setContent(lines.join('\n'));
    this.screen.render();
    this.screen.program.cup(top.length, column);
    this.screen.program.showCursor();
  }

  /** The prompt and as much of the line as keeps the cursor in sight. */
  private scrolledLine(width: number): { text: string; column: number } {
    const before = [...this.before].slice(-width);
    const columnOf = (): number => Number(this.page.strWidth(oneLine(this.prompt + before.join(''))));
    while (before.length > 0 && columnOf() > width) before.shift();
    return { text: oneLine(this.prompt + before.join('') + this.line.slice(this.before.length)), column: columnOf() };
  }
}

const oneLine = (text: string): string => printable(text).replace(/[\t\n]/g, ' ');

const STYLES = { bold: 1, inverse: 7, dim: 90 };

function styled(style: keyof typeof STYLES, text: string): string {
  return style === 'dim' && process.env.NO_COLOR ? text : `\x1b[${STYLES[style]}m${text}\x1b[0m`;
}
