// Which languages, plugins and language scripts are in use.
import { sameName } from '../../../base/text/words.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Setting } from '../../../core/config/settings.ts';
import { allExtensions, type LayerExtension, languageExtensions, onlyTrusted } from '../files.ts';

export const ENABLED_LANGUAGES: Setting<readonly string[]> = {
  key: 'enabled.languages',
  summary: 'The only language plugins to use. Without it, all are used',
  default: [],
};

export const DISABLED_LANGUAGES: Setting<readonly string[]> = {
  key: 'disabled.languages',
  summary: 'Languages to leave out, built-in or plugin',
  default: [],
};

export const DEFAULT_LANGUAGE: Setting<string> = {
  key: 'default.language',
  summary: "The language whose commands also work without the language's name",
  default: '',
};

/** `enabled.languages` comes from OpenIDE, where it can only name plugins, so it leaves the built-in languages alone. */
export function isEnabled({ settings, app }: Context, id: string): boolean {
  const lists = (setting: Setting<readonly string[]>): boolean =>
    settings.get(setting).some((name) => sameName(name, id));
  if (lists(DISABLED_LANGUAGES)) return false;
  return !settings.entry(ENABLED_LANGUAGES) || lists(ENABLED_LANGUAGES) || app.languages.some((own) => own.id === id);
}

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
