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
import { readSyntaxFile } from '../../syntax/syntax-file.ts';
import { withDefinitions } from '../definitions/commands.ts';
import { filesFolderOf, type LayerExtension, readStamp, rootOf, strongest } from '../files.ts';
import { probeEach } from '../probe-cache.ts';
import { ENABLED_LANGUAGES, enabledPlugins, isEnabled, languageScripts } from './enabled.ts';

declare module '../../../core/app/language.ts' {
  interface Language {
    /** The plugin's file, for a language that is not built in. */
    plugin?: string;
  }
}

/** lua/shine/plugins.lua reads these too, to tell which files need the host. */
const CACHED_PLUGIN = v.object({
  stamp: v.string(),
  /** The file's size and its change time in whole seconds: a stamp that Lua can make as well. */
  seen: v.string(),
  extensions: v.array(v.string()),
  /** It has a `build` or a `run` command. */
  builds: v.boolean(),
});
type CachedPlugin = v.InferOutput<typeof CACHED_PLUGIN>;

const CACHE: StoredFormat<{ plugins: Record<string, CachedPlugin> }> = {
  version: 1,
  schema: v.object({ plugins: v.record(v.string(), CACHED_PLUGIN) }),
};
const FILE_TYPES = { args: ['crawl-file-types'] };

/** The enabled ones of these languages, and the plugins. A plugin takes the place of a language with its name. */
export async function withPlugins(ctx: Context, languages: readonly Language[]): Promise<readonly Language[]> {
  const plugins = enabledPlugins(ctx);
  const kept = languages.filter(({ id }) => isEnabled(ctx, id) && !plugins.some(({ name }) => name === id));
  if (plugins.length === 0) return kept;
  const defined = await withDefinitions(ctx, plugins, 'plugin');
  const commands = [
    ...defined.flatMap(({ name, value }) => value?.items.map((item) => `${name} ${item.name}`) ?? []),
    ...languageScripts(ctx, plugins).map(({ language, name }) => `${language} ${name}`),
  ];
  const load = async (plugin: LayerExtension): Promise<Language> => {
    const { name, file } = plugin;
    const stamp = readStamp(file);
    const info = tryStat(file);
    const entry = {
      stamp,
      seen: `${info?.size}:${Math.floor((info?.ctimeMs ?? 0) / 1000)}`,
      extensions: await loadSuffixes(ctx, plugin, stamp),
      builds: commands.includes(`${name} build`) || commands.includes(`${name} run`),
    };
    if (!process.env.SHINE_PROBING) cachePlugin(toSlashes(file), entry);
    return createLanguage(ctx, plugin, entry);
  };
  return [...kept, ...(await Promise.all(strongest(plugins).map(load)))];
}

/** Suffixes as plugins print them: with or without dots, with bars, commas or line ends between. */
export function parseFileTypes(text: string): string[] {
  const typed = text.toLowerCase().split(/[|,\r\n]/);
  const suffixes = typed.map((suffix) => suffix.trim().replace(/^\*?\.?/, '.'));
  return [...new Set(suffixes.filter((suffix) => /^(\.[^\s./\\]+)+$/.test(suffix)))];
}

async function loadSuffixes(ctx: Context, plugin: LayerExtension, stamp: string): Promise<string[]> {
  const { file } = plugin;
  const [answer] = await probeEach(ctx, [plugin], { topic: 'file-types', call: FILE_TYPES, parse: parseFileTypes });
  if (answer?.value?.length !== 0 || process.env.SHINE_PROBING) return answer?.value ?? [];
  const cached = readPluginCache()[toSlashes(file)];
  if (cached?.stamp === stamp) return cached.extensions;
  // A plugin that stays may take this call only on its input.
  try {
    const { askPlugin } = await import('./session.ts');
    return parseFileTypes((await askPlugin(ctx, { file, root: rootOf(ctx) }, FILE_TYPES)).join('\n'));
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
    ...(isFile(syntax) && { syntax: { grammars: () => readSyntaxFile(syntax, { id, extensions }) } }),
    ...(isFolder(templates) && { templates: { folder: templates } }),
    ...(builds && { build: async () => (await import('./builder.ts')).builder }),
  };
}

const readPluginCache = () => readStored(userPath('cache', 'plugins.json'), CACHE)?.plugins ?? {};

function cachePlugin(path: string, entry: CachedPlugin): void {
  const old = readPluginCache();
  if (JSON.stringify(old[path]) === JSON.stringify(entry)) return;
  writeCache(userPath('cache', 'plugins.json'), CACHE, { plugins: { ...old, [path]: entry } });
}
