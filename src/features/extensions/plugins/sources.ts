import { sameName } from '../../../base/text/words.ts';
import type { Context } from '../../../core/app/context.ts';
import type { CommandSource } from '../../../core/commands/command.ts';
import { commandSources, originOf, type Provider, withDefinitions } from '../definitions/commands.ts';
import { DEFAULT_LANGUAGE, enabledPlugins, languageScripts } from './enabled.ts';

const running = () => import('../run-command.ts');

/** The commands of the plugins and language scripts, each below its language's name. */
export async function pluginSources(ctx: Context): Promise<CommandSource[]> {
  const found = enabledPlugins(ctx);
  const [plugins, scripts] = await Promise.all([
    withDefinitions(ctx, found, 'plugin'),
    withDefinitions(ctx, languageScripts(ctx, found), 'script'),
  ]);
  const ofScripts = scripts.flatMap(({ name, file, layer, language, value: definitions }) => {
    const run: Provider['run'] = async (here, [, ...args]) => (await running()).runScript(here, file, args);
    return sourcesOf(ctx, language, { file, kind: 'languagescript', layer, base: [name], definitions, run });
  });
  const ofPlugins = plugins.flatMap(({ name, file, layer, value: definitions }) => {
    const run: Provider['run'] = async (here, args) =>
      (await running()).runExtension(here, { file, args, cwd: here.cwd }, 'plugin');
    return sourcesOf(ctx, name, { file, kind: 'language', layer, base: [], definitions, run });
  });
  return [...ofScripts, ...ofPlugins];
}

/** The provider is described as if its commands stood at the top of the tree, as those of the default language do. */
function sourcesOf(ctx: Context, language: string, provider: Provider): CommandSource[] {
  const below = commandSources({
    ...provider,
    base: [language, ...provider.base],
    run: (here, words) => provider.run(here, words[0] === language ? words.slice(1) : words),
  });
  const overrides = below.filter((source) => source.extends);
  const own = below.find((source) => !source.extends);
  if (!own) return overrides;
  // The language's own word only holds commands, unless the plugin takes a parameter right after it.
  const commands = own.commands.filter(({ words, params }) => words.length > 1 || params?.length);
  // Each command hides only its weaker namesake, so that a language script of a weaker layer stays.
  const replaces = commands.flatMap(({ words }) => (words.length === 2 ? [words] : []));
  const named = { ...own, commands, replaces, groups: { [language]: `Commands of the language ${language}` } };
  const isDefault = sameName(ctx.settings.get(DEFAULT_LANGUAGE), language);
  return [...overrides, named, ...(isDefault ? [atTop(ctx, provider)] : [])];
}

/** The default language's commands without its name. They may add to a built-in command, but never take its place. */
function atTop(ctx: Context, provider: Provider): CommandSource {
  const builtIn = ctx.app.features.flatMap((feature) => feature.commands.map(({ words }) => words));
  const isFree = (words: readonly string[]): boolean =>
    !builtIn.some((taken) => words.every((word, index) => taken[index] === word));
  const commands = commandSources(provider)
    .flatMap((source) => (source.extends ? [] : source.commands))
    .filter(({ words }) => isFree(words));
  return { ...originOf(provider), commands, replaces: commands.flatMap(({ words }) => (words[1] ? [] : [words])) };
}
