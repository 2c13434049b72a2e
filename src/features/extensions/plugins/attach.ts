import type { Context } from '../../../core/app/context.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import { isSourceOf } from '../../../core/app/language.ts';

/** The plugin language of the editor's file, if it has one. Asking also brings the cache that Lua reads up to date. */
export async function attach(ctx: Context): Promise<{ id: string; builds: boolean } | null> {
  const language = (await loadLanguages(ctx)).find((candidate) => isSourceOf(candidate, ctx.file ?? ''));
  return language?.plugin ? { id: language.id, builds: language.build !== undefined } : null;
}
