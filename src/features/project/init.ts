import { extname, join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { filesBelow } from '../../base/fs/folders.ts';
import { createFiles } from '../../base/fs/new-files.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import type { Context } from '../../core/app/context.ts';
import { loadLanguages } from '../../core/app/feature.ts';
import { choose } from '../../core/editor/ui.ts';
import { findProject, infoOf, requireProject } from './find.ts';
import type { ProjectInfo } from './language-api.ts';
import { showProject } from './open.ts';

/** Writes a project file around the sources in the working folder. Shine did not write them, so the folder is not trusted. */
export async function initProject(ctx: Context, typed?: string): Promise<ProjectInfo> {
  const root = ctx.cwd;
  const prefix = ctx.ui.commandPrefix;
  const existing = await findProject(ctx, { path: root, quiet: true });
  if (existing?.root === root)
    throw new ShineError('exists', `${existing.file} already makes this folder a project. See: ${prefix} project info`);
  const files = filesBelow(root);
  const candidates = (await loadLanguages(ctx)).flatMap(({ id, extensions, project }) => {
    const own = files.filter((file) => extensions.includes(extname(file)));
    return project?.adopt ? { id, own, adopt: project.adopt } : [];
  });
  const ids = candidates.map(({ id }) => id);
  const found = candidates.filter(({ id, own }) => (typed === undefined ? own.length > 0 : id === typed));
  const [first, second] = found;
  if (!first) {
    const known = ids.join(', ');
    throw typed === undefined
      ? new ShineError('no-sources', `${root} holds no sources in ${known}. Start with: ${prefix} new project`)
      : new ShineError('usage', `Unknown language "${typed}".${didYouMean(typed, ids)} There are: ${known}.`);
  }
  const choices = found.map((value) => ({ label: value.id, detail: `${value.own.length} files`, value }));
  const several = `${root} holds several languages. Name one, as in: ${prefix} project init ${first.id}`;
  const { adopt, own } = second ? await choose(ctx, 'Which language?', choices, several) : first;
  const { name, text } = await adopt(root, own);
  createFiles([{ path: join(root, name), content: text }]);
  const project = await requireProject(ctx, { path: join(root, name) });
  await showProject(ctx, project);
  return infoOf(project);
}
