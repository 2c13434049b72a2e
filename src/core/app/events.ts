import { asShineError } from '../../base/errors.ts';
import { toLuaJson } from '../editor/lua-json.ts';
import { warnOnce } from '../editor/ui.ts';
import type { Context } from './context.ts';

/** Tells the editor (as the `User` event `Shine<name>`) and every feature that something happened. */
export async function emit(ctx: Context, name: string, data: unknown): Promise<void> {
  ctx.ui.editor?.send('events.fire', name, toLuaJson(data));
  const heard = ctx.app.features.map(async (feature) => {
    try {
      await feature.onEvent?.(ctx, name, data);
    } catch (error) {
      warnOnce(ctx.ui, asShineError(error).message);
    }
  });
  // The host lives on, so there a slow listener need not hold up the command.
  if (!ctx.ui.resident) await Promise.all(heard);
}
