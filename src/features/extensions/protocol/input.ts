// An extension's standard input, which the user's input and Shine's replies share.
import type { Readable, Writable } from 'node:stream';

const SILENCE_MS = 1000;
const SILENCE_WITHOUT_INPUT_MS = 10_000;
/** An extension with this much unread is not reading, and gets no more replies. */
const MAX_UNREAD = { replies: 10_000, bytes: 64 << 20 };
/** A read this long probably cut a line in two. */
const LARGE_READ = 4096;
const NEWLINE = 10;

export class Input {
  private ended = false;
  private hadInput = false;
  private atLineStart = true;
  private listening = false;
  private owing = false;
  private unread = 0;
  private rest: Buffer = Buffer.alloc(0);
  private closing?: NodeJS.Timeout;

  constructor(
    private readonly pipe: Writable,
    private readonly user: Readable,
    private readonly onInput: () => void,
  ) {
    pipe.on('drain', () => this.listening && user.resume());
    this.listen();
  }

  /** Leaves the user's input to `work`, which may run another program, and sends the lines that it gives. */
  async reply(work: () => Promise<string[]>): Promise<void> {
    this.owing = true;
    this.release();
    const lines = await work();
    if (lines.length && this.unread < MAX_UNREAD.replies && this.pipe.writableLength < MAX_UNREAD.bytes) {
      this.unread++;
      this.pipe.write(`${this.atLineStart ? '' : '\n'}${lines.join('\n')}\n`, () => this.unread--);
      this.atLineStart = true;
    }
    this.owing = false;
    this.listen();
  }

  /** The extension may still want a reply, so the pipe closes only after a silence. */
  heard(): void {
    clearTimeout(this.closing);
    if (!this.ended || this.owing) return;
    this.closing = setTimeout(() => this.pipe.end(), this.hadInput ? SILENCE_MS : SILENCE_WITHOUT_INPUT_MS).unref();
  }

  release(): void {
    clearTimeout(this.closing);
    if (this.listening) this.user.off('data', this.forward).off('end', this.end).off('error', this.end).pause();
    this.listening = false;
  }

  private listen(): void {
    if (!this.pipe.writable) return;
    if (this.user.readableEnded || this.user.destroyed) {
      this.end();
      return;
    }
    this.listening = true;
    this.user.on('data', this.forward).on('end', this.end).on('error', this.end);
    if (this.pipe.writableNeedDrain) this.user.pause();
    else this.user.resume();
  }

  private readonly forward = (piece: Buffer | string): void => {
    const bytes = Buffer.concat([this.rest, Buffer.from(piece)]);
    // Whole lines go first, so that a reply never lands inside one.
    const cut = (piece.length >= LARGE_READ && bytes.lastIndexOf(NEWLINE) + 1) || bytes.length;
    this.rest = bytes.subarray(cut);
    this.hadInput = true;
    this.onInput();
    this.send(bytes.subarray(0, cut));
  };

  private readonly end = (): void => {
    this.send(this.rest);
    this.rest = Buffer.alloc(0);
    this.ended = true;
    this.heard();
  };

  private send(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.atLineStart = bytes.at(-1) === NEWLINE;
    if (!this.pipe.write(bytes)) this.user.pause();
  }
}
