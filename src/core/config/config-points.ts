import { basename, dirname, join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { ancestors, isFile, isFolder } from '../../base/fs/paths.ts';
import { readTextFile } from '../../base/fs/text-file.ts';
import { userPath } from '../../base/locations.ts';
import type { Ui } from '../editor/ui.ts';

export const DEFAULT_PROFILE = 'default';
export const LOCAL_POINT = '.shine';
export const OPENIDE_POINT = '.OpenIDE';

export type Scope = 'local' | 'global';

/** One profile's folder. It may hold a settings file, `scripts/`, `languages/`, `snippets/` and `templates/`. */
export interface Layer {
  scope: Scope;
  profile: string;
  folder: string;
  settingsFile: string;
}

export interface ConfigPoint {
  folder: string;
  /** The active profile, then the default one if that is another. */
  layers: [Layer, ...Layer[]];
}

export interface Configuration {
  /** The folder that holds the local point. */
  root?: string;
  local?: ConfigPoint;
  global: ConfigPoint;
  /** Strongest first: local active, local default, global active, global default. */
  layers: Layer[];
}

export type Profiles = Partial<Record<Scope, string>>;

/** The configuration that applies in a folder. `profiles` overrides the active ones. */
export function findConfiguration(folder: string, profiles: Profiles = {}): Configuration {
  const global = readPoint(userPath('config'), 'global', profiles.global);
  const found = ancestors(folder)
    .flatMap((ancestor) => [join(ancestor, LOCAL_POINT), join(ancestor, OPENIDE_POINT)])
    .find(isFolder);
  if (!found) return { global, layers: global.layers };
  const local = readPoint(found, 'local', profiles.local);
  return { root: dirname(found), local, global, layers: [...local.layers, ...global.layers] };
}

/** A profile's layer in the point at `point`, whether or not its folder exists. */
export function findLayer(point: string, scope: Scope, profile: string): Layer {
  const folder = profile === DEFAULT_PROFILE ? point : join(point, `profile.${profile}`);
  const openIdeFile = join(folder, 'oi.config');
  const isOpenIde = basename(point) === OPENIDE_POINT || isFile(openIdeFile);
  return { scope, profile, folder, settingsFile: isOpenIde ? openIdeFile : join(folder, 'shine.config') };
}

function readPoint(folder: string, scope: Scope, asked: string | undefined): ConfigPoint {
  const marker = join(folder, 'active.profile');
  const profile = asked || (isFile(marker) && readTextFile(marker).text.trim()) || DEFAULT_PROFILE;
  const fallback = findLayer(folder, scope, DEFAULT_PROFILE);
  if (profile === DEFAULT_PROFILE) return { folder, layers: [fallback] };
  const active = findLayer(folder, scope, profile);
  if (!/[\\/]/.test(profile) && isFolder(active.folder)) return { folder, layers: [active, fallback] };
  if (asked) throw new ShineError('no-profile', `${folder} has no profile "${asked}". See: shine profile list`);
  return { folder, layers: [fallback] };
}

/** The active layer of the local point, which has to exist, or of the global one. */
export function layerToEdit(
  { config, place, ui }: { config: Configuration; place: string; ui: Ui },
  local: boolean,
): Layer {
  const point = local ? config.local : config.global;
  if (point) return point.layers[0];
  throw new ShineError('no-config', `${place} has no local configuration. Make one with: ${ui.commandPrefix} init`);
}
