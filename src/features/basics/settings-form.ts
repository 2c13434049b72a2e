import { ShineError } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { settingsOf } from '../../core/app/feature.ts';
import { layerToEdit } from '../../core/config/config-points.ts';
import {
  type Form,
  type FormChange,
  type FormField,
  formChanges,
  formText,
  unknownKey,
} from '../../core/config/form.ts';
import { formatSetting, parseSetting, type Setting, settingFor } from '../../core/config/settings.ts';
import { readSettingsFile, withSetting, writeSettings } from '../../core/config/settings-file.ts';

export function settingsForm(ctx: Context, local: boolean, key?: string): Form {
  const { settingsFile } = layerToEdit(ctx, local);
  const stored = new Map(readSettingsFile(settingsFile).map((entry) => [entry.key, entry.value]));
  const declared = settingsOf(ctx.app);
  if (key && !settingFor(declared, key) && !stored.has(key)) throw unknownSetting(ctx, key);
  const keys = [...new Set([...declared.map((it) => it.key), ...stored.keys(), ...(key ? [key] : [])])].sort();
  const fields = keys.map((name): FormField => {
    const summary = describe(ctx, settingFor(declared, name), name, settingsFile);
    return { key: name, summary, values: [stored.get(name) ?? []].flat() };
  });
  const heading = `Shine's ${local ? 'local' : 'global'} settings: edit, then :w. An empty value means the default.`;
  const scope = local ? ['--local'] : [];
  const words = { save: ['settings', 'save', ...scope], reload: ['settings', ...scope] };
  return { file: settingsFile, ...formText(heading, fields, key), ...words };
}

/** Saves all of a form's changes, or none. */
export async function saveSettings(ctx: Context, local: boolean, shown: string, edited: string) {
  const { settingsFile } = layerToEdit(ctx, local);
  const declared = settingsOf(ctx.app);
  const stored = readSettingsFile(settingsFile).map(({ key }) => key);
  const check = ({ key, values }: FormChange): void => {
    const setting = settingFor(declared, key);
    if (values.length === 0) return;
    if (!setting && !stored.includes(key)) throw unknownSetting(ctx, key);
    if (key.endsWith('*'))
      throw new ShineError('bad-setting', `${key} stands for many settings. Put a name in place of the *.`);
    if (values.length > 1 && !Array.isArray(setting?.default))
      throw new ShineError('bad-setting', `${key} is set twice. Remove one line.`);
    withSetting('', key, values.join(','));
    if (setting) parseSetting({ ...setting, key }, values.join(','), 'Not saved');
  };
  const { changes, problems } = formChanges(shown, edited, check);
  if (problems.length > 0 || changes.length === 0) return { problems };
  const values = Object.fromEntries(changes.map(({ key, values }) => [key, values.join(',') || undefined]));
  await writeSettings(settingsFile, values);
  await ctx.ui.reload();
  await emit(ctx, 'SettingsChanged', { keys: Object.keys(values) });
  return { problems };
}

function unknownSetting({ app }: Context, key: string): ShineError {
  const known = settingsOf(app).map((setting) => setting.key);
  return unknownKey(key, known, 'Shine', ':help shine-settings-list');
}

function describe({ settings }: Context, setting: Setting | undefined, key: string, file: string): string {
  if (!setting) return "Not Shine's own; a script or plugin may read it";
  const strongest = settings.entries().find((entry) => entry.key === key);
  const notes = [
    setting.summary,
    setting.choices && `One of: ${setting.choices.join(', ')}`,
    formatSetting(setting.default) && `Default: ${formatSetting(setting.default)}`,
    strongest && !strongest.origin.startsWith(`${file}:`) && `Now ${strongest.value}, from ${strongest.origin}`,
  ];
  return notes.filter(Boolean).join('. ');
}
