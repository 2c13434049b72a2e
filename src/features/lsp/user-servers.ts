// Servers that users declare in settings.

import { ShineError } from '../../base/errors.ts';
import { resolveTyped } from '../../base/fs/paths.ts';
import { splitWords } from '../../base/text/words.ts';
import { isRecord } from '../../base/type-guards.ts';
import type { Context } from '../../core/app/context.ts';
import { loadLanguages } from '../../core/app/feature.ts';
import type { Language } from '../../core/app/language.ts';
import type { ServerOption } from './language-api.ts';
import { COMMAND, EXTENSIONS, memberOf, PORT, SERVER_SETTINGS } from './settings.ts';

type Table = Record<string, unknown>;

/** Shine's languages, and one more for each declared server that belongs to none of them. */
export async function servedLanguages(ctx: Context): Promise<Language[]> {
  const languages = await loadLanguages(ctx);
  const names = [...ctx.settings.family(COMMAND)].flatMap(([name, line]) => (line ? name : []));
  const added = names
    .filter((name) => !languages.some(({ id }) => id === name))
    .map((id): Language => {
      const listed = ctx.settings.get(memberOf(EXTENSIONS, id));
      const extensions = (listed.length > 0 ? listed : [id]).map((suffix) => suffix.replace(/^\*?\.?/, '.'));
      return { id, name: id, author: '', description: '', extensions };
    });
  return [...added, ...languages];
}

/** The server that the user declared for a language, if any. */
export function userServer({ settings }: Context, language: Language): ServerOption | undefined {
  const [program, ...args] = splitWords(settings.get(memberOf(COMMAND, language.id)));
  if (!program) return undefined;
  return {
    name: program.replace(/.*[\\/]/, ''),
    start: async ({ root }) => ({
      argv: [/[\\/]/.test(program) ? resolveTyped(root, program) : program, ...args],
      port: settings.get(memberOf(PORT, language.id)) || undefined,
    }),
  };
}

/** A server's own settings, with the user's laid over them. */
export function withUserSettings({ settings }: Context, language: Language, own: Table = {}): Table {
  const setting = memberOf(SERVER_SETTINGS, language.id);
  try {
    const given: unknown = JSON.parse(settings.get(setting) || '{}');
    if (isRecord(given)) return merge(own, given);
  } catch {
    // Reported below.
  }
  const message = `${settings.entry(setting)?.origin}: ${setting.key} must be a JSON object. Correct or remove it.`;
  throw new ShineError('bad-setting', message, undefined, setting.key);
}

function merge(under: Table, over: Table): Table {
  const merged = Object.entries(over).map(([key, value]) => {
    const below = under[key];
    return [key, isRecord(below) && isRecord(value) ? merge(below, value) : value];
  });
  return { ...under, ...Object.fromEntries(merged) };
}
