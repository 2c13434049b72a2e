// Neovim has no standard input to forward, so the user's lines come from a prompt or from `script input`.
import { PassThrough } from 'node:stream';
import { Cancelled, ShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';

/** Text with no line end may also be progress, as in "Copying...". Only these endings ask. */
const ASKS = /[:?>\])$#]\s*$/;

const keyboards: Keyboard[] = [];

export class Keyboard {
  readonly stream = new PassThrough();
  private asking = false;

  constructor(
    private readonly ctx: Context,
    readonly title: string,
  ) {
    keyboards.push(this);
  }

  onPrompt(text: string): void {
    if (ASKS.test(text) && !this.asking && this.stream.writable) this.ask(text.trim()).catch(() => {});
  }

  /** Dismissing the prompt ends the input. */
  private async ask(prompt: string): Promise<void> {
    this.asking = true;
    const line = await this.ctx.ui.input(prompt);
    this.asking = false;
    this.type(line);
  }

  /** Sends a line, or with none, ends the input. */
  type(line: string | undefined): void {
    if (!this.stream.writable) return;
    this.ctx.ui.output(`${line ?? ''}\n`);
    if (line === undefined) this.stream.end();
    else this.stream.write(`${line}\n`);
  }

  close(): void {
    this.stream.destroy();
    keyboards.splice(keyboards.indexOf(this), 1);
  }
}

/** Sends a line to the extension that started last, or ends its input. */
export async function typeLine(ctx: Context, words: readonly string[], end: boolean): Promise<{ script: string }> {
  const keyboard = keyboards.at(-1);
  if (!keyboard) throw new ShineError('no-script', 'No script is running in this Neovim. Start one first.');
  if (words.length) keyboard.type(words.join(' '));
  else if (!end) {
    const line = await ctx.ui.input(`${keyboard.title}:`);
    if (line === undefined) throw new Cancelled();
    keyboard.type(line);
  }
  if (end) keyboard.type(undefined);
  return { script: keyboard.title };
}
