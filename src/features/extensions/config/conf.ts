import { dirname, join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { listFolder } from '../../../base/fs/folders.ts';
import { toSlashes } from '../../../base/fs/paths.ts';
import { readTextFile, splitLines } from '../../../base/fs/text-file.ts';
import { splitList } from '../../../base/text/words.ts';
import { type Context, createContext } from '../../../core/app/context.ts';
import { emit } from '../../../core/app/events.ts';
import { settingsOf } from '../../../core/app/feature.ts';
import { formatSetting, parseList, parseSetting, settingFor } from '../../../core/config/settings.ts';
import { readSettingsFile, writeSettings } from '../../../core/config/settings-file.ts';
import { everyExtension, filesFolderOf } from '../files.ts';
import { activeLayer } from '../layers.ts';
import { announce } from '../reactive/react.ts';

export type Reading = string | null | Record<string, string>;

/** The values in force, by key. */
export function readValues(ctx: Context, global: boolean, prefix = ''): Record<string, string> {
  const values = new Map<string, string>();
  for (const { key, value, scope } of ctx.settings.entries()) {
    const wanted = key.startsWith(prefix) && (!global || scope === 'global');
    if (wanted && !values.has(key)) values.set(key, formatSetting(value));
  }
  return Object.fromEntries([...values].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function read(ctx: Context, key: string, global: boolean): Reading {
  const point = (!global && ctx.config.local) || ctx.config.global;
  if (key === 'cfgfile') return toSlashes(point.layers[0].settingsFile);
  if (key === 'cfgpoint') return toSlashes(point.layers[0].folder);
  if (key === 'rootpoint') return toSlashes(global ? dirname(point.folder) : (ctx.config.root ?? ctx.cwd));
  if (key.endsWith('*')) return readValues(ctx, global, key.slice(0, -1));
  return new Map(Object.entries(readValues(ctx, global))).get(key) ?? null;
}

/** Applies `KEY=VALUE`, `KEY+=ITEM` or `KEY-=ITEM` to the active profile, or deletes the key, giving null. */
export async function write(ctx: Context, typed: string, how: { global: boolean; remove: boolean }) {
  const equals = typed.indexOf('=');
  if (equals < 0 && !how.remove) {
    const next = `Write ${typed}=VALUE, or read it with: ${ctx.ui.commandPrefix} conf read ${typed}`;
    throw new ShineError('usage', `"${typed}" has no value. ${next}`);
  }
  const left = equals < 0 ? typed : typed.slice(0, equals);
  const operator = equals < 0 ? undefined : /[+-]$/.exec(left)?.[0];
  const key = (operator ? left.slice(0, -1) : left).trim();
  const { settingsFile: file, folder } = activeLayer(ctx, how.global);
  const given = typed.slice(equals + 1).trim();
  // Lists are not merged across layers, so an edit starts from the list that is in force.
  const current = (): readonly string[] => {
    const text =
      readSettingsFile(file).findLast((line) => line.key === key)?.value ?? readValues(ctx, how.global, key)[key];
    return Array.isArray(declared?.default) ? parseList(text ?? '') : splitList(text ?? '');
  };
  const declared = settingFor(settingsOf(ctx.app), key);
  let value: string | undefined;
  await writeSettings(file, () => {
    value = how.remove ? undefined : operator ? editList(current(), operator, given) : given;
    if (declared && value !== undefined) parseSetting({ ...declared, key }, value, 'conf');
    return { [key]: value };
  });
  const after = createContext(ctx);
  await emit(after, 'SettingsChanged', { keys: [key] });
  await announce(after, ['builtin', 'configitem', how.remove ? 'deleted' : 'updated', folder, typed]);
  return { key, value: value ?? null, file: toSlashes(file) };
}

function editList(old: readonly string[], operator: string, given: string): string {
  const items = splitList(given);
  return (operator === '+' ? [...new Set([...old, ...items])] : old.filter((item) => !items.includes(item))).join(',');
}

/** Every setting that Shine declares, and those in the extensions' `.oicfgoptions` files. */
export function options(ctx: Context): { key: string; description: string }[] {
  const described = new Map(settingsOf(ctx.app).map(({ key, summary }) => [key, summary]));
  for (const folder of everyExtension(ctx).map(({ file }) => filesFolderOf(file))) {
    for (const { name } of listFolder(folder).filter(({ name }) => /\.oicfgoptions$/i.test(name))) {
      for (const line of splitLines(readTextFile(join(folder, name)).text)) {
        const bar = line.indexOf('|');
        const key = line.slice(0, Math.max(bar, 0)).trim();
        if (key && !described.has(key)) described.set(key, line.slice(bar + 1).trim());
      }
    }
  }
  return [...described].sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, description]) => ({ key, description }));
}
