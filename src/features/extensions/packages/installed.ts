import { dirname } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { isFile, toSlashes } from '../../../base/fs/paths.ts';
import { log } from '../../../base/log.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Layer } from '../../../core/config/config-points.ts';
import { everyExtension } from '../files.ts';
import { manifestFile, type Package, readManifest } from './manifest.ts';

export interface Installed extends Package {
  layer: Layer;
}

export interface PackageInfo {
  id: string;
  version: string;
  name: string;
  description: string;
  command: string;
  target: string;
  scope: Layer['scope'];
  profile: string;
  folder: string;
}

/** Every extension that has a manifest, strongest layer first. */
export function listInstalled(ctx: Context): Installed[] {
  const byManifest = new Map(
    everyExtension(ctx).map(({ name, file, layer }) => [manifestFile(dirname(file), name), layer]),
  );
  const found = [...byManifest].flatMap(([file, layer]) => {
    try {
      return isFile(file) ? { folder: dirname(dirname(file)), layer, manifest: readManifest(file) } : [];
    } catch (error) {
      // A Node script's NAME-files may hold npm's own package.json.
      log(error);
      return [];
    }
  });
  return found.sort((a, b) => ctx.config.layers.indexOf(a.layer) - ctx.config.layers.indexOf(b.layer));
}

/** By its id, else by its command. */
export function findInstalled(ctx: Context, name: string, global: boolean): Installed | undefined {
  const packages = listInstalled(ctx).filter(({ layer }) => !global || layer.scope === 'global');
  return (
    packages.find(({ manifest }) => manifest.id === name) ?? packages.find(({ manifest }) => manifest.command === name)
  );
}

export function requireInstalled(ctx: Context, name: string, global: boolean): Installed {
  const found = findInstalled(ctx, name, global);
  if (found) return found;
  throw new ShineError(
    'no-package',
    `The package "${name}" is not installed. See: ${ctx.ui.commandPrefix} package list`,
  );
}

export function infoOf({ manifest, layer, folder }: Installed): PackageInfo {
  const { id, version, name, description, command, target } = manifest;
  const { scope, profile } = layer;
  return { id, version, name, description, command, target, scope, profile, folder: toSlashes(folder) };
}
