import { basename } from 'node:path';
import * as v from 'valibot';
import { asShineError } from '../../base/errors.ts';
import { userPath } from '../../base/locations.ts';
import type { Context } from '../../core/app/context.ts';
import { loadLanguages } from '../../core/app/feature.ts';
import { type StoredFormat, writeCache } from '../../core/config/store.ts';
import { type Catalog, compileLanguage, mergeCatalogs } from './compile.ts';

/** `shine.PluginCatalog` in `lua/shine/syntax/plugins.lua`, which reads the cache. */
interface PluginCatalog extends Catalog {
  stamp: string;
  /** Why a suffix has no grammar. */
  problems: Record<string, string>;
}

const FORMAT: StoredFormat<PluginCatalog> = { version: 1, schema: v.object({ grammars: v.object({}) }) };

/** Compiles the languages that apply here and are not built in. A mistake in one leaves the others whole. */
export async function cachePlugins(ctx: Context, name: string, stamp: string): Promise<PluginCatalog> {
  const builtIn = ctx.app.languages;
  const catalogs: Catalog[] = [];
  const problems: Record<string, string> = {};
  for (const language of (await loadLanguages(ctx)).filter((found) => !builtIn.includes(found))) {
    try {
      catalogs.push(await compileLanguage(language, builtIn));
    } catch (error) {
      for (const suffix of language.extensions) problems[suffix.toLowerCase()] = asShineError(error).message;
    }
  }
  const catalog = { ...mergeCatalogs(catalogs), stamp, problems };
  writeCache(userPath('cache', 'syntax', `${basename(name)}.json`), FORMAT, catalog);
  return catalog;
}
