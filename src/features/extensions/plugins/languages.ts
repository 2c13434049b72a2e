// Turns each plugin into a language like the built-in ones.
import { join } from 'node:path';
import * as v from 'valibot';
import { asShineError } from '../../../base/errors.ts';
import { isFile, isFolder, toSlashes, tryStat } from '../../../base/fs/paths.ts';
import { userPath } from '../../../base/locations.ts';
import { log } from '../../../base/log.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Language } from '../../../core/app/language.ts';
import { readStored, type StoredFormat, writeCache } from '../../../core/config/store.ts';
import { warnOnce } from '../../../core/editor/ui.ts';
import { syntaxPartOf } from '../../syntax/syntax-file.ts';
import { withDefinitions } from '../definitions/commands.ts';
import { filesFolderOf, type LayerExtension, readStamp, rootOf, strongest } from '../files.ts';
import { isNested } from '../nesting.ts';
import { probeEach } from '../probe-cache.ts';
import { ENABLED_LANGUAGES, enabledPlugins, isEnabled, languageScripts } from './enabled.ts';

declare module '../../../core/app/language.ts' {
  interface Language {
    /** The plugin's file, for a language that is not built in. */
    plugin?: string;
  }
}

const FILE_TYPES = 'crawl-file-types';

/** The enabled ones of these languages, and the plugins. A plugin takes the place of a language with its name. */
export async function withPlugins(ctx: Context, languages: readonly Language[]): Promise<readonly Language[]> {
  const plugins = enabledPlugins(ctx);
  const kept = languages.filter(({ id }) => isEnabled(ctx, id) && !plugins.some(({ name }) => name === id));
  if (plugins.length === 0) return kept;
  const defined = await withDefinitions(ctx, plugins, 'plugin');
  const commands = [
    ...defined.flatMap(({ name, definitions }) => definitions.items.map((item) => `${name} ${item.name}`)),
    ...languageScripts(ctx, plugins).map(({ language, name }) => `${language} ${name}`),
  ];
  const cached = readPluginCache();
  const load = async (plugin: LayerExtension): Promise<Language> => {
    const { name, file } = plugin;
    const stamp = readStamp(file);
    const info = tryStat(file);
    const entry: CachedPlugin = {
      stamp,
      seen: `${info?.size}:${Math.floor((info?.ctimeMs ?? 0) / 1000)}`,
      extensions: await loadSuffixes(ctx, file, cached[toSlashes(file)], stamp),
      builds: commands.includes(`${name} build`) || commands.includes(`${name} run`),
    };
    if (!process.env.SHINE_PROBING) updatePluginCache({ [toSlashes(file)]: entry });
    return createLanguage(ctx, plugin, entry);
  };
  return [...kept, ...(await Promise.all(strongest(plugins).map(load)))];
}

/** Suffixes as plugins print them: with or without dots, with bars, commas or line ends between. */
export function parseFileTypes(text: string): string[] {
  const suffixes = text.split(/[|,\r\n]/).map((suffix) =>
    suffix
      .trim()
      .replace(/^\*?\.?/, '.')
      .toLowerCase(),
  );
  return [...new Set(suffixes.filter((suffix) => /^(\.[^\s./\\]+)+$/.test(suffix)))];
}

async function loadSuffixes(
  ctx: Context,
  file: string,
  cached: CachedPlugin | undefined,
  stamp: string,
): Promise<string[]> {
  const question = { topic: 'file-types', call: () => ({ file, args: [FILE_TYPES] }) };
  const [{ text, problem } = { text: '' }] = await probeEach(ctx, [file], question);
  if (problem && !isNested(ctx)) warnOnce(ctx.ui, problem);
  if (problem || text.trim() || process.env.SHINE_PROBING) return parseFileTypes(text);
  if (cached?.stamp === stamp) return [...cached.extensions];
  // A plugin that stays may take this call only on its input.
  try {
    const { askPlugin } = await import('./session.ts');
    return parseFileTypes((await askPlugin(ctx, { file, root: rootOf(ctx) }, { args: [FILE_TYPES] })).join('\n'));
  } catch (error) {
    ctx.signal.throwIfAborted();
    log(asShineError(error).message);
    return [];
  }
}

function createLanguage(ctx: Context, { name: id, file, layer }: LayerExtension, cached: CachedPlugin): Language {
  const { stamp, extensions, builds } = cached;
  const syntax = join(filesFolderOf(file), 'syntax.json');
  const templates = join(filesFolderOf(file), 'templates');
  return {
    id,
    name: id,
    author: '',
    description: '',
    extensions,
    plugin: file,
    crawler: {
      stamp: `${file}:${stamp}`,
      // A global plugin is in use in every project, and must not search them all for nothing.
      findsOwnFiles: layer.scope === 'local' || ctx.settings.entry(ENABLED_LANGUAGES)?.scope === 'local',
      crawl: async (here, root, files, onLine) =>
        (await import('./calls.ts')).crawl(here, { file, root }, files, onLine),
    },
    server: [
      {
        name: `${id} plugin`,
        trusted: layer.scope === 'global',
        start: async (workspace) => (await import('./server.ts')).pluginServer(workspace, file),
      },
    ],
    ...(isFile(syntax) && { syntax: syntaxPartOf(syntax, { id, extensions }) }),
    ...(isFolder(templates) && { templates: { folder: templates } }),
    ...(builds && { build: async () => (await import('./builder.ts')).builder }),
  };
}

export interface CachedPlugin {
  stamp: string;
  /** The file's size and its change time in whole seconds: a stamp that Lua can make as well. */
  seen: string;
  extensions: readonly string[];
  /** It has a `build` or a `run` command. */
  builds: boolean;
}

const FORMAT: StoredFormat<{ plugins: Record<string, CachedPlugin> }> = {
  version: 1,
  schema: v.object({ plugins: v.record(v.string(), v.object({ extensions: v.array(v.string()) })) }),
};

const cacheFile = (): string => userPath('cache', 'plugins.json');

/** By the plugin's path. */
export const readPluginCache = (): Record<string, CachedPlugin> => readStored(cacheFile(), FORMAT)?.plugins ?? {};

export function updatePluginCache(plugins: Record<string, CachedPlugin>): void {
  const old = readPluginCache();
  const all = { ...old, ...plugins };
  if (JSON.stringify(all) !== JSON.stringify(old)) writeCache(cacheFile(), FORMAT, { plugins: all });
}
