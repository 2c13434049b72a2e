// Where a server that Shine does not install may be.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { listFolder } from '../../base/fs/folders.ts';
import { resolveTyped } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import type { Setting } from '../../core/config/settings.ts';

/** The path in a setting, if it is set. If `fits` rejects it, the user gets a warning and the next server is tried. */
export function pathSetting(
  ctx: Context,
  setting: Setting<string>,
  fault: string,
  fits: (path: string) => boolean,
): string | undefined {
  const typed = ctx.settings.get(setting);
  const entry = ctx.settings.entry(setting);
  const path = typed && resolveTyped((entry?.scope === 'local' && ctx.config.root) || ctx.cwd, typed);
  if (!path || fits(path)) return path || undefined;
  const message = `${entry?.origin}: ${setting.key} is ${typed}, which ${fault}. Correct or remove it.`;
  throw new ShineError('tool-missing', message, undefined, setting.key);
}

const EDITOR_FOLDERS = ['.vscode', '.vscode-server', '.vscode-oss'];

/** The copies of an extension for VS Code, the newest first. Some makers ship their server only inside one. */
export function findVsCodeExtensions(id: string): string[] {
  const copies = EDITOR_FOLDERS.map((name) => join(homedir(), name, 'extensions')).flatMap((folder) =>
    listFolder(folder)
      .filter(({ name }) => name.toLowerCase().startsWith(`${id}-`))
      .map(({ name }) => ({ name, path: join(folder, name) })),
  );
  return copies.sort((a, b) => b.name.localeCompare(a.name, 'en', { numeric: true })).map(({ path }) => path);
}
