import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { quoteEvent } from './quoting.ts';

/** The data of `ShineEvent`. `quoted` is the event as reactive scripts get it. */
export const scriptEvent = (words: readonly string[]) => ({ words, text: words.join(' '), quoted: quoteEvent(words) });

/** Publishes an event to Neovim's autocommands and to reactive scripts. */
export const publish = (ctx: Context, words: readonly string[]) => emit(ctx, 'Event', scriptEvent(words));
