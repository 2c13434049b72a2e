import type { Setting } from '../../core/config/settings.ts';

export const IGNORED_FOLDERS: Setting<readonly string[]> = {
  key: 'oi.ignore.directories',
  summary: 'Folders that the code model leaves out, by name or by path from the root',
  default: [],
};
