// Carries out one prefixed line of an extension's output.

import { asShineError, ShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { execute, type SourceFilter } from '../../../core/commands/execute.ts';
import { publish } from '../events.ts';
import { splitCommand } from '../quoting.ts';
import { Display } from './display.ts';
import { originalOf } from './overridden-command.ts';
import { answerRequest } from './requests.ts';
import { COMMAND_PREFIXES, type Piece } from './scanner.ts';

/** A reactive script's commands, but for the editor's, are only published as events, and get no reply. */
export type Role = 'script' | 'plugin' | 'reactive';

/** The side of Shine that listens to one extension. */
export class Listener {
  constructor(
    private readonly ctx: Context,
    private readonly file: string,
    private readonly role: Role,
    readonly display = new Display(ctx),
  ) {}

  /** Gives the lines of the reply, if one is due. A failure is shown, and still gets its terminator. */
  async obey(piece: Piece): Promise<string[]> {
    if (typeof piece === 'string') {
      this.display.text(piece);
      return [];
    }
    const { prefix, text, cut } = piece;
    if (this.display.show(prefix, text)) return [];
    const isCommand = COMMAND_PREFIXES.includes(prefix) && this.role !== 'reactive';
    const terminator = prefix === 'request' ? ['end-of-conversation'] : isCommand ? ['end-of-command'] : [];
    try {
      if (cut) throw new ShineError('too-large', `${this.file} printed a ${prefix}| line past the limit of 1 MB.`);
      this.ctx.signal.throwIfAborted();
      return [...(await this.perform(prefix, splitCommand(text))), ...terminator];
    } catch (error) {
      if (!this.ctx.signal.aborted) this.report(asShineError(error));
      return terminator;
    }
  }

  /** Each script in an endless chain fails in turn, and one message says it all. */
  private report({ code, message }: ShineError): void {
    const chain = code === 'too-deep' ? this.ctx.nesting?.chain : undefined;
    if (!chain?.told) this.display.problem(message, 'error');
    if (chain) chain.told = true;
  }

  private async perform(prefix: string, words: string[]): Promise<string[]> {
    if (words.length === 0) return [];
    if (prefix === 'request') return answerRequest(this.ctx, words);
    if (prefix === 'editor') await this.run(['editor', ...words]);
    else if (prefix === 'event' || (this.role === 'reactive' && words[0] !== 'editor')) await publish(this.ctx, words);
    else
      await this.run(
        words,
        await this.filterFor(prefix.slice('command-'.length), words),
        prefix === 'command-original',
      );
    return [];
  }

  private async filterFor(form: string, words: string[]): Promise<SourceFilter | undefined> {
    if (form === 'original') return originalOf(this.ctx, words, this.file);
    return form ? ({ kind }) => kind === form : undefined;
  }

  /** What the user typed ends as it does with no script: the console would take the place of a build's error list. */
  private async run(words: string[], filter?: SourceFilter, typed = false): Promise<void> {
    const { status, view, render } = await execute(this.ctx, words, filter);
    const { editor } = this.ctx.ui;
    const shown = editor && view?.();
    if (shown) return editor.show(shown);
    const lines = render();
    if (editor && typed && lines.length === 1) this.ctx.ui.print(lines.join(''), status ? 'error' : 'info');
    else this.display.lines(lines);
  }
}
