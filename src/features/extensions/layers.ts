// Which layer of the configuration a command writes to, and how lists name a layer.

import { join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import type { Option } from '../../core/commands/command.ts';
import {
  type ConfigPoint,
  DEFAULT_PROFILE,
  findLayer,
  type Layer,
  LOCAL_POINT,
} from '../../core/config/config-points.ts';

export const GLOBAL: Option = { name: 'global', short: 'g', summary: 'Use the global configuration point' };
export const NAMES_ONLY: Option = { name: 'names', short: 'n', summary: 'Show only the names' };

/** The configuration point that a command writes to. */
export function requirePoint(ctx: Context, global: boolean): ConfigPoint {
  const point = global ? ctx.config.global : ctx.config.local;
  if (point) return point;
  const next = `Run "${ctx.ui.commandPrefix} init" in the project's folder, or add -g for the global one.`;
  throw new ShineError('no-config-point', `There is no configuration point in or above ${ctx.place}. ${next}`);
}

export const activeLayer = (ctx: Context, global: boolean): Layer => requirePoint(ctx, global).layers[0];

/** As lists show it: `local`, or `local:work` for another profile than the default. */
export const layerLabel = ({ scope, profile }: Pick<Layer, 'scope' | 'profile'>): string =>
  profile === 'default' ? scope : `${scope}:${profile}`;

/** The active profile to add a file to. Without a local configuration point, the project or folder gets one. */
export async function layerFor(ctx: Context, global: boolean): Promise<Layer> {
  const point = global ? ctx.config.global : ctx.config.local;
  if (point) return point.layers[0];
  const [{ findProject }, { looseRoot }] = [await import('../project/find.ts'), await import('../project/roots.ts')];
  const root = (await findProject(ctx))?.root ?? looseRoot(ctx);
  return findLayer(join(root, LOCAL_POINT), 'local', DEFAULT_PROFILE);
}
