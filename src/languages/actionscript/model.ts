import type { Module, Project } from '../../features/project/language-api.ts';
import { locate, sourceFolders } from '../../features/project/locate.ts';
import { createModule } from '../../features/project/model.ts';
import { readCompilation } from './builder.ts';

/** Fills in the project model from the compiler's flags, which may name more folders than the project's own list. */
export async function loadActionScriptModel(project: Project): Promise<Module[]> {
  const { flags } = await readCompilation(project, false);
  const paths = (option: RegExp): string[] =>
    flags.flatMap((flag) => option.exec(flag)?.[1]?.split(',') ?? []).map((path) => locate(project.root, path));
  const sources = new Set([...sourceFolders(project), ...paths(/^--?(?:compiler\.)?source-path\+?=(.+)/)]);
  const libraries = paths(/^--?(?:compiler\.)?(?:js-)?(?:external-)?library-path\+?=(.+)/);
  return [createModule({ sources: [...sources], libraries })];
}
