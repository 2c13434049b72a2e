import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { quoteEvent } from './quoting.ts';

/** The data of `ShineEvent`. */
export interface ScriptEvent {
  words: readonly string[];
  /** The words with a space between them. */
  text: string;
  /** As reactive scripts get it. */
  quoted: string;
}

export const scriptEvent = (words: readonly string[]): ScriptEvent => ({
  words,
  text: words.join(' '),
  quoted: quoteEvent(words),
});

/** Publishes an event to Neovim's autocommands and to reactive scripts. */
export function publish(ctx: Context, words: readonly string[]): Promise<void> {
  return emit(ctx, 'Event', scriptEvent(words));
}
