import type { Context } from '../../core/app/context.ts';
import { toLuaJson } from '../../core/editor/lua-json.ts';
import { scriptEvent } from './publish.ts';

/** The host's part in an event that a terminal published. */
export async function relay(ctx: Context, words: readonly string[]): Promise<void> {
  ctx.ui.editor?.send('events.fire', 'Event', toLuaJson(scriptEvent(words)));
  await (await import('./reactive/react.ts')).tellServices(ctx, words);
}

/** Tells reactive scripts alone, in OpenIDE's words, of something that Shine did. */
export async function announce(ctx: Context, words: readonly string[]): Promise<void> {
  await (await import('./reactive/react.ts')).react(ctx, [words]);
}
