import type { Context } from '../../core/app/context.ts';
import type { Setting } from '../../core/config/settings.ts';

export const IGNORED_FOLDERS: Setting<readonly string[]> = {
  key: 'oi.ignore.directories',
  summary: 'Folders that the code model leaves out, by name or by path from the root',
  default: [],
};

/** The folders that the setting names, with `/` and no closing slash. */
export const ignoredFolders = ({ settings }: Context): string[] =>
  settings.get(IGNORED_FOLDERS).map((name) => name.replaceAll('\\', '/').replace(/^\.\/|\/$/g, ''));
