import { stripVTControlCharacters } from 'node:util';
import type { Editor } from '../../core/editor/lua-api.ts';

const DELAY_MS = 30;
/** When Neovim falls this far behind, the oldest text is dropped: the console keeps only its end anyway. */
const MAX_HELD = 256 << 10;
const MAX_LINES = 5000;

/** Passes output to the console in batches, one at a time, so that a flood never keeps Neovim busy. */
export class ConsoleFeed {
  private held = '';
  private dropped = false;
  private timer?: NodeJS.Timeout;
  private inFlight = 0;

  constructor(private readonly editor: Editor) {}

  write(text: string): void {
    this.held += text;
    if (this.held.length > 2 * MAX_HELD) {
      this.held = this.held.slice(-MAX_HELD);
      this.dropped = true;
    }
    this.schedule();
  }

  /** Sends the output that is still held back, so that what follows comes after it. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.held) return;
    const all = stripVTControlCharacters(this.held).split('\n');
    // A carriage return starts its line again, as on a terminal.
    const lines = all.slice(-MAX_LINES).map((line) => line.replace(/\r+$/, '').split('\r').at(-1) ?? '');
    if (this.dropped || all.length > MAX_LINES) lines.splice(0, 1, '', '… earlier output is left out …');
    this.held = '';
    this.dropped = false;
    this.inFlight++;
    const next = (): void => {
      this.inFlight--;
      this.schedule();
    };
    this.editor.call('console.append', lines).then(next, next);
  }

  private schedule(): void {
    if (this.held && this.inFlight === 0) this.timer ??= setTimeout(() => this.flush(), DELAY_MS);
  }
}
