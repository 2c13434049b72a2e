import { join } from 'node:path';
import type { Context } from '../../../core/app/context.ts';
import { DEFAULT_PROFILE, findLayer, type Layer, LOCAL_POINT } from '../../../core/config/config-points.ts';
import { findProject } from '../../project/find.ts';
import { looseRoot } from '../../project/roots.ts';

/** The active profile to add a file to. Without a local configuration point, the project or folder gets one. */
export async function layerFor(ctx: Context, global: boolean): Promise<Layer> {
  const point = global ? ctx.config.global : ctx.config.local;
  if (point) return point.layers[0];
  const root = (await findProject(ctx))?.root ?? looseRoot(ctx);
  return findLayer(join(root, LOCAL_POINT), 'local', DEFAULT_PROFILE);
}
