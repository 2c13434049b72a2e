import { ShineError } from '../../base/errors.ts';
import { resolveTyped, tryStat } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { warnOnce } from '../../core/editor/ui.ts';
import { findProject, infoOf, requireProject } from './find.ts';
import type { Project, ProjectInfo } from './language-api.ts';
import { markOpen } from './open.ts';
import { showProject } from './show.ts';

/** The project at a path that the user typed, else the current one. */
export function projectAt(ctx: Context, typed: string | undefined): Promise<Project> {
  const path = typed === undefined ? undefined : resolveTyped(ctx.cwd, typed);
  if (path && !tryStat(path)) throw new ShineError('no-project', `${path} does not exist. Check the path.`);
  return requireProject(ctx, { path });
}

export async function info(ctx: Context, typed?: string): Promise<ProjectInfo> {
  return infoOf(await projectAt(ctx, typed));
}

export async function open(ctx: Context, typed?: string): Promise<ProjectInfo> {
  const project = await projectAt(ctx, typed);
  await showProject(ctx, project, typed !== undefined && resolveTyped(ctx.cwd, typed) === project.file);
  return infoOf(project);
}

/** Opening a file asks no question, and repeats no complaint. */
export async function attach(ctx: Context): Promise<ProjectInfo | null> {
  try {
    const project = await findProject(ctx, { path: ctx.place, quiet: true });
    if (project) await markOpen(ctx, project);
    return project ? infoOf(project) : null;
  } catch (error) {
    if (!(error instanceof ShineError)) throw error;
    if (error.code !== 'several-projects') warnOnce(ctx.ui, error.message);
    return null;
  }
}
