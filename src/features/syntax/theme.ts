import { ShineError } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { writeSettings } from '../../core/config/settings-file.ts';
import { choose } from '../../core/editor/ui.ts';
import { THEME, THEMES } from './settings.ts';

export async function setTheme(ctx: Context, name: string | undefined): Promise<{ theme: string }> {
  const usage = `Use: ${ctx.ui.commandPrefix} theme ${THEMES.join('|')}`;
  const choices = THEMES.map((value) => ({ label: value, value }));
  const theme = name?.toLowerCase() ?? (await choose(ctx, 'Theme', choices, usage));
  if (!THEMES.includes(theme)) throw new ShineError('bad-theme', `There is no theme "${name}". ${usage}`);
  await writeSettings(ctx.config.global.layers[0].settingsFile, { [THEME.key]: theme });
  await emit(ctx, 'SettingsChanged', { keys: [THEME.key] });
  // Also where the setting stays the same, but the user has since loaded another colour scheme.
  await ctx.ui.editor?.call('syntax.theme.apply', theme);
  const fixed = ctx.settings.entries().find(({ key, scope }) => key === THEME.key && scope === 'setup');
  if (fixed && fixed.value !== theme) {
    const next = `Remove its theme to keep ${theme}`;
    ctx.ui.print(`setup() chooses ${fixed.value} again at the next start. ${next}.`, 'warning');
  }
  return { theme };
}
