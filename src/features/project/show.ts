import { join } from 'node:path';
import { isFile } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { rememberChoice } from './chosen-file.ts';
import type { Project } from './language-api.ts';
import { sourceFolders } from './locate.ts';
import { markOpen } from './open.ts';

/** The source file of the project's main class, if it exists. */
function mainFileOf(project: Project): string | undefined {
  const stem = project.main?.replaceAll('.', '/');
  const folders = stem ? [...sourceFolders(project), project.root] : [];
  return folders
    .flatMap((folder) => project.language.extensions.map((suffix) => join(folder, stem + suffix)))
    .find(isFile);
}

/** Opens a project: the editor shows its main file, or else its project file. */
export async function showProject(ctx: Context, project: Project, named = false): Promise<void> {
  if (named) rememberChoice(project.file);
  await markOpen(ctx, project);
  await ctx.ui.open(mainFileOf(project) ?? project.file);
}
