import { ShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import type { ConfigPoint, Layer } from '../../../core/config/config-points.ts';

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
