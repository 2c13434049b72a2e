// Listing, closing and deleting projects.

import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { listFolder } from '../../base/fs/folders.ts';
import { isWithin, realPath, toSlashes, tryStat } from '../../base/fs/paths.ts';
import { projectPath } from '../../base/locations.ts';
import { plural, printable } from '../../base/text/format-text.ts';
import type { Context } from '../../core/app/context.ts';
import { confirm } from '../../core/editor/ui.ts';
import { projectAt } from './commands.ts';
import { findProject, infoOf } from './find.ts';
import type { Project, ProjectInfo } from './language-api.ts';
import { forgetRecent, markClosed, openProjects, recentProjects } from './open.ts';
import { holdsHome } from './roots.ts';

export interface Listed {
  name: string;
  root: string;
  file: string;
  open: boolean;
}

export async function listProjects(ctx: Context): Promise<Listed[]> {
  const open = openProjects().map(({ file }) => file);
  const listed: Listed[] = [];
  for (const file of [...new Set([...open, ...recentProjects(ctx.ui)])].filter(tryStat)) {
    const project = await findProject(ctx, { path: file, quiet: true }).catch(() => undefined);
    const root = toSlashes(dirname(file));
    listed.push({ name: project?.name ?? basename(file), root, file: toSlashes(file), open: open.includes(file) });
  }
  return listed;
}

export async function closeProject(ctx: Context, typed?: string): Promise<ProjectInfo> {
  const project = await projectAt(ctx, typed);
  await refuseUnsaved(ctx, project);
  await close(ctx, project);
  return infoOf(project);
}

export async function deleteProject(ctx: Context, typed?: string): Promise<{ root: string; deleted: string[] }> {
  const project = await projectAt(ctx, typed);
  const root = realPath(project.root);
  if (holdsHome(root)) {
    throw new ShineError(
      'refused',
      `${root} holds your home folder, so Shine will not delete it. Delete ${project.file} by hand.`,
    );
  }
  await refuseUnsaved(ctx, project);
  const entries = listFolder(root).map((entry) => ({
    name: entry.name,
    files: entry.isDirectory() ? countFiles(join(root, entry.name)) : undefined,
  }));
  const listing = entries.map(
    ({ name, files }) => `  ${name}${files === undefined ? '' : `/ (${plural(files, 'file')})`}`,
  );
  ctx.ui.beginOutput(`Delete ${project.name}`, project.root);
  ctx.ui.output(printable(`Deleting removes ${root}, with:\n${listing.join('\n')}\n`), 'stderr');
  const total = plural(
    entries.reduce((sum, { files = 1 }) => sum + files, 0),
    'file',
  );
  await confirm(
    ctx,
    `Delete ${project.name} and its ${total} for good${tryStat(join(root, '.git')) ? ', with its git history' : ''}?`,
  );
  await close(ctx, project);
  const kept = (['state', 'cache'] as const).map((kind) => projectPath(kind, root));
  for (const folder of [root, ...kept]) await rm(folder, { recursive: true, force: true });
  await forgetRecent(project);
  return { root: toSlashes(project.root), deleted: entries.map(({ name }) => name) };
}

/** Links count as one file, since deleting does not follow them. */
function countFiles(folder: string): number {
  return listFolder(folder).reduce(
    (sum, entry) => sum + (entry.isDirectory() ? countFiles(join(folder, entry.name)) : 1),
    0,
  );
}

async function refuseUnsaved(ctx: Context, { root }: Project): Promise<void> {
  const unsaved = (await ctx.ui.unsaved()).find((file) => isWithin(realPath(root), realPath(file)));
  if (unsaved) throw new ShineError('unsaved', `${unsaved} has unsaved changes. Save or undo them first.`);
}

async function close(ctx: Context, project: Project): Promise<void> {
  await markClosed(ctx, project);
  await ctx.ui.editor?.call('buffers.close', project.root);
}
