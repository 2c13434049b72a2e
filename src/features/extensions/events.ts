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

const eventOf = (words: readonly string[]): ScriptEvent => ({
  words,
  text: words.join(' '),
  quoted: quoteEvent(words),
});

/** Publishes an event to Neovim's autocommands and to reactive scripts. */
export function publish(ctx: Context, words: readonly string[]): Promise<void> {
  return emit(ctx, 'Event', eventOf(words));
}

/** The host's part in an event that a terminal published. */
export async function relay(ctx: Context, words: readonly string[]): Promise<void> {
  ctx.ui.editor?.send('events.fire', 'Event', JSON.stringify(eventOf(words)));
  await (await import('./reactive/react.ts')).tellServices(ctx, words);
}

/** Tells reactive scripts alone, in OpenIDE's words, of something that Shine did. */
export async function announce(ctx: Context, words: readonly string[]): Promise<void> {
  await (await import('./reactive/react.ts')).react(ctx, [words]);
}
