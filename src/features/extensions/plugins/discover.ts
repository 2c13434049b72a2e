import type { Context } from '../../../core/app/context.ts';
import { allExtensions, type LayerExtension, languageExtensions, onlyTrusted } from '../files.ts';
import { isEnabled } from './settings.ts';

/** The plugins that may run here, strongest first. One name can occur in several layers. */
export function enabledPlugins(ctx: Context): LayerExtension[] {
  const enabled = allExtensions(ctx, 'languages').filter(({ name }) => isEnabled(ctx, name));
  return onlyTrusted(ctx, enabled);
}

/** The scripts in `languages/LANG-files/scripts/` that may run here, strongest first. */
export function languageScripts(ctx: Context, plugins: readonly LayerExtension[]) {
  const known = new Set([...ctx.app.languages.map(({ id }) => id), ...plugins.map(({ name }) => name)]);
  const scripts = languageExtensions(ctx, 'scripts');
  const enabled = scripts.filter(({ language }) => known.has(language) && isEnabled(ctx, language));
  return onlyTrusted(ctx, enabled);
}
