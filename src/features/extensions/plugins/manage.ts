import { readFileSync } from 'node:fs';
import { extname, join, relative } from 'node:path';
import * as v from 'valibot';
import { ShineError } from '../../../base/errors.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import { createFiles } from '../../../base/fs/new-files.ts';
import { isFile, toSlashes } from '../../../base/fs/paths.ts';
import { installPath } from '../../../base/locations.ts';
import { parseObject } from '../../../base/text/json.ts';
import { sameName } from '../../../base/text/words.ts';
import { type Context, createContext } from '../../../core/app/context.ts';
import { emit } from '../../../core/app/events.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import { isSourceOf, type Language } from '../../../core/app/language.ts';
import type { Arguments } from '../../../core/commands/command.ts';
import { formatSetting, type Setting, type Settings } from '../../../core/config/settings.ts';
import { writeSettings } from '../../../core/config/settings-file.ts';
import { checkTrust, isTrusted } from '../../../core/config/trust.ts';
import { showFile } from '../../../core/editor/show-file.ts';
import { fill } from '../../templates/fill.ts';
import { allExtensions, filesFolderOf, listExtensions, strongest } from '../files.ts';
import { LABEL, readOrWarn } from '../json.ts';
import { activeLayer, layerFor } from '../layers.ts';
import { notFound } from '../names.ts';
import { DISABLED_LANGUAGES, ENABLED_LANGUAGES, isEnabled } from './enabled.ts';

const ABOUT = v.object({ name: LABEL, author: LABEL, description: LABEL });

/** Every language, enabled or not. A plugin that may not run is described without being started. */
export async function listLanguages(ctx: Context) {
  const active = await loadLanguages(ctx);
  const builtIn = ctx.app.languages.map(({ id, name, author, description, extensions }) => {
    const enabled = active.some((language) => language.id === id && !language.plugin);
    return { id, name, author, description, extensions, origin: 'builtin', enabled, trusted: true, file: null };
  });
  const plugins = strongest(allExtensions(ctx, 'languages')).map(({ name: id, file, layer }) => {
    const manifest = [join(filesFolderOf(file), 'package.json')].filter(isFile);
    const [about] = manifest.flatMap((path) => readOrWarn(ctx, path, (text) => parseObject(ABOUT, text, path)));
    return {
      id,
      name: about?.name || id,
      author: about?.author ?? '',
      description: about?.description ?? '',
      extensions: active.find(({ plugin }) => plugin === file)?.extensions ?? [],
      origin: layer.scope,
      enabled: isEnabled(ctx, id),
      // False for a local plugin that waits for `trust`.
      trusted: layer.scope === 'global' || isTrusted(ctx.config.root ?? ctx.place),
      file: toSlashes(file),
    };
  });
  return [...builtIn, ...plugins];
}

/** The names of all languages, found without starting any. */
export function languageIds(ctx: Context): string[] {
  const plugins = allExtensions(ctx, 'languages').map(({ name }) => name);
  return [...new Set([...ctx.app.languages.map(({ id }) => id), ...plugins])];
}

export const findLanguageOf = async (ctx: Context, file: string): Promise<Language | undefined> =>
  (await loadLanguages(ctx)).find((language) => isSourceOf(language, file));

/** The enabled language that a name or a suffix stands for. */
export async function languageNamed(ctx: Context, typed: string): Promise<Language> {
  const languages = await loadLanguages(ctx);
  const found =
    languages.find(({ id }) => id === typed) ??
    languages.find(({ id, extensions }) => sameName(id, typed) || extensions.includes(typed.toLowerCase()));
  if (found) return found;
  const id = idNamed(ctx, typed);
  const next = isEnabled(ctx, id) ? 'trust' : `language enable ${id}`;
  throw new ShineError('language-off', `The language ${id} is not in use here. Run: ${ctx.ui.commandPrefix} ${next}`);
}

export async function setEnabled(ctx: Context, args: Arguments, enabled: boolean) {
  const id = idNamed(ctx, args.params[0] ?? '');
  const layer = activeLayer(ctx, args.has('global') || !ctx.config.local);
  const changes: Record<string, string> = {};
  const change = (settings: Settings, setting: Setting<readonly string[]>, listed: boolean): void => {
    const entry = settings.entry(setting);
    if (layer.scope === 'global' && entry && entry.scope !== 'global') {
      const message = `${entry.origin} sets ${setting.key}, which counts before the global file. Change it there.`;
      throw new ShineError('set-elsewhere', message);
    }
    const others = settings.get(setting).filter((name) => !sameName(name, id));
    changes[setting.key] = formatSetting(listed ? [...others, id] : others);
  };
  await writeSettings(layer.settingsFile, () => {
    const { settings } = createContext(ctx);
    const isDisabled = settings.get(DISABLED_LANGUAGES).some((name) => sameName(name, id));
    if (isDisabled === enabled) change(settings, DISABLED_LANGUAGES, !enabled);
    const isPlugin = !ctx.app.languages.some((language) => language.id === id);
    if (enabled && isPlugin && settings.entry(ENABLED_LANGUAGES)) change(settings, ENABLED_LANGUAGES, true);
    return changes;
  });
  await emit(createContext(ctx), 'SettingsChanged', { keys: Object.keys(changes) });
  return { id, enabled, file: toSlashes(layer.settingsFile) };
}

export async function newLanguage(ctx: Context, args: Arguments) {
  const [typed = ''] = args.params;
  const id = checkName(typed.slice(0, typed.length - extname(typed).length), 'language');
  const skeletons = listExtensions(installPath('templates/plugins'));
  const skeleton = skeletons.find(({ file }) => extname(file) === (extname(typed) || '.js'));
  if (!skeleton) {
    const offered = skeletons.map(({ file }) => id + extname(file)).join(' or ');
    throw new ShineError('usage', `There is no skeleton in ${extname(typed)}. Name it ${offered}.`);
  }
  const commands = ctx.app.features.flatMap((feature) => feature.commands.map(({ words }) => words[0] ?? ''));
  if ([...languageIds(ctx), ...commands].some((taken) => sameName(taken, id))) {
    throw new ShineError('name-taken', `${id} is the name of a language or a command already. Choose another.`);
  }
  const suffix = `.${checkName((args.value('suffix') ?? id).replace(/^\./, ''), 'suffix').toLowerCase()}`;
  const layer = await layerFor(ctx, args.has('global'));
  const file = join(layer.folder, 'languages', id + extname(skeleton.file));
  const filled = (text: string): string => fill(text, { LanguageName: id, LanguageSuffix: suffix });
  const shared = filesFolderOf(skeleton.file);
  createFiles([
    { path: file, content: filled(readFileSync(skeleton.file, 'utf8')), mode: 0o777 },
    ...filesBelow(shared).map((source) => ({
      path: join(filesFolderOf(file), filled(relative(shared, source))),
      content: filled(readFileSync(source, 'utf8')),
    })),
  ]);
  if (!isEnabled(ctx, id)) ctx.ui.print(`To use it, run: ${ctx.ui.commandPrefix} language enable ${id}`, 'warning');
  if (layer.scope === 'local') checkTrust(ctx, ctx.config.root ?? join(layer.folder, '..'), `The plugin ${id}`);
  await showFile(ctx, file);
  return { id, file: toSlashes(file), suffix };
}

export function checkName(name: string, what: string): string {
  if (/^[\p{L}\p{N}][\p{L}\p{N}_+#-]{0,63}$/u.test(name)) return name;
  throw new ShineError('bad-name', `"${name}" cannot name a ${what}. Use up to 64 letters, digits and any of _ + # -`);
}

function idNamed(ctx: Context, typed: string): string {
  const ids = languageIds(ctx);
  const id = ids.find((one) => one === typed) ?? ids.find((one) => sameName(one, typed));
  if (id) return id;
  throw notFound(ctx, 'no-language', 'language', typed, ids, 'language list');
}
