// Each plugin's suffixes, and whether it builds. lua/shine/plugins.lua reads it too, to tell which files need the host.

import * as v from 'valibot';
import { userPath } from '../../../base/locations.ts';
import { readStored, type StoredFormat, writeCache } from '../../../core/config/store.ts';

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
