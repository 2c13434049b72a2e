import { join } from 'node:path';
import { listFolder } from '../../../base/fs/folders.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Layer } from '../../../core/config/config-points.ts';
import { allExtensions, type LayerExtension, listExtensions, mayRunLocal } from '../files.ts';
import { isEnabled } from './settings.ts';

export interface LanguageScript extends LayerExtension {
  language: string;
}

/** The plugins that may run here, strongest first. One name can occur in several layers. */
export function enabledPlugins(ctx: Context): LayerExtension[] {
  return allExtensions(ctx, 'languages').filter(({ name, layer }) => isEnabled(ctx, name) && mayRun(ctx, layer));
}

/** The scripts in `languages/LANG-files/scripts/` that may run here, strongest first. */
export function languageScripts(ctx: Context, plugins: readonly LayerExtension[]): LanguageScript[] {
  const builtIn = ctx.app.languages.map(({ id }) => id);
  const known = new Set([...builtIn, ...plugins.map(({ name }) => name)]);
  return ctx.config.layers.flatMap((layer) =>
    listFolder(join(layer.folder, 'languages')).flatMap(({ name }) => {
      const language = /^(.+)-files$/s.exec(name)?.[1];
      if (!language || !known.has(language) || !isEnabled(ctx, language)) return [];
      const scripts = listExtensions(join(layer.folder, 'languages', name, 'scripts'));
      return scripts.length > 0 && mayRun(ctx, layer) ? scripts.map((script) => ({ ...script, layer, language })) : [];
    }),
  );
}

const mayRun = (ctx: Context, { scope }: Layer): boolean => scope === 'global' || mayRunLocal(ctx);
