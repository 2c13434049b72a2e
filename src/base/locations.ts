// Where Shine's own files are.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { ancestors, realPath } from './fs/paths.ts';
import { shortHash } from './text/hash.ts';

const USER_FOLDERS = {
  config: ['XDG_CONFIG_HOME', '.config'],
  data: ['XDG_DATA_HOME', '.local/share'],
  state: ['XDG_STATE_HOME', '.local/state'],
  cache: ['XDG_CACHE_HOME', '.cache'],
} as const;

/** A path in one of Shine's XDG folders. */
export function userPath(kind: keyof typeof USER_FOLDERS, ...parts: string[]): string {
  const [variable, fallback] = USER_FOLDERS[kind];
  const base = process.env[variable];
  return join(base && isAbsolute(base) ? base : join(homedir(), fallback), 'shine', ...parts);
}

let installRoot: string | undefined;

/** A path inside Shine's own installation. */
export function installPath(...parts: string[]): string {
  installRoot ??= ancestors(__dirname).find((folder) => existsSync(join(folder, 'plugin/shine.lua'))) ?? __dirname;
  return join(installRoot, ...parts);
}

/** Where Shine keeps its own files about one project, outside the project. */
export function projectPath(kind: 'state' | 'cache', root: string, ...parts: string[]): string {
  return userPath(kind, 'projects', shortHash(realPath(root)), ...parts);
}
