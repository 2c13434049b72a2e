import { basename } from 'node:path';
import { isFolder } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { loadLanguages } from '../../core/app/feature.ts';
import { isSourceOf, type Language } from '../../core/app/language.ts';
import { choose } from '../../core/editor/ui.ts';
import { findProject, requireProject } from '../project/find.ts';
import type { Project } from '../project/language-api.ts';
import { looseRoot } from '../project/roots.ts';

/**
 * The project that a build is about. A language that builds without project files, as a plugin does, gets a stand-in:
 * for the current file if that is one of its own, else for a folder that holds its files and is in no project.
 */
export async function projectToBuild(ctx: Context): Promise<Project> {
  const languages = await loadLanguages(ctx);
  const loose = languages.filter(({ build, project }) => build && !project);
  if (loose.length === 0) return requireProject(ctx);
  const { file } = ctx;
  const owner = file && !isFolder(file) ? languages.find((language) => isSourceOf(language, file)) : undefined;
  if (file && owner && loose.includes(owner)) return standIn(owner, looseRoot(ctx), file);
  const project = await findProject(ctx);
  if (project) return project;

  const root = looseRoot(ctx);
  const files = await (await import('../codemodel/model.ts')).filesOf(ctx, root);
  const present = loose.filter((language) => files.some((path) => isSourceOf(language, path)));
  const [first, second] = present;
  if (!first) return requireProject(ctx);
  const choices = present.map((value) => ({ label: value.id, value }));
  const otherwise = `${root} holds files of several languages. Name one, as in: ${ctx.ui.commandPrefix} ${first.id} build`;
  return standIn(second ? await choose(ctx, 'Which language?', choices, otherwise) : first, root, root);
}

function standIn(language: Language, root: string, file: string): Project {
  const data = { name: basename(root), type: language.id, sources: ['.'], main: null, output: null, options: {} };
  return { ...data, root, file, language, format: { read: () => data } };
}
