import { ShineError } from '../../base/errors.ts';
import { isFolder, isWithin, resolveTyped, toSlashes } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { setTrust } from '../../core/config/trust.ts';
import { findProject } from '../project/find.ts';

export async function trust(ctx: Context, typed: string | undefined, trusted: boolean) {
  const folder = typed === undefined ? await defaultFolder(ctx) : resolveTyped(ctx.cwd, typed);
  if (!isFolder(folder)) throw new ShineError('no-folder', `${folder} is not a folder. Check the path.`);
  setTrust(folder, trusted);
  const result = { folder: toSlashes(folder), trusted };
  await emit(ctx, 'TrustChanged', result);
  return result;
}

/** The outer of the project's root and the local configuration point's, so that one command trusts both. */
async function defaultFolder(ctx: Context): Promise<string> {
  const project = await findProject(ctx, { path: ctx.place, quiet: true }).catch(() => undefined);
  const roots = [project?.root, ctx.config.root]
    .filter((root) => root !== undefined)
    .sort((a, b) => a.length - b.length);
  return roots[0] ?? (isWithin(ctx.cwd, ctx.place) ? ctx.cwd : ctx.place);
}
