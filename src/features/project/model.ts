// The project model: what a project is made of, as its build sees it. A language fills it in; features and servers read it.
import type { ModelLoader, Module, Project } from './language-api.ts';
import { sourceFolders } from './locate.ts';

/**
 * The modules of the whole build that a project belongs to.
 *
 * Without a `loader` they are a first answer from the text of the build files: nothing runs, so it needs no trust, and
 * libraries may be missing. With one, the build tool is asked, so the caller must have the folder's trust.
 */
export async function loadModules(project: Project, loader?: ModelLoader): Promise<Module[]> {
  const language = loader?.language ?? project.language;
  return language.project?.model?.(project, loader) ?? [createModule({ sources: sourceFolders(project) })];
}

export function createModule(fields: Partial<Module>): Module {
  return { name: 'main', sources: [], testSources: [], libraries: [], testLibraries: [], uses: [], ...fields };
}

export const allSources = (module: Module): string[] => [...module.sources, ...module.testSources];
export const allLibraries = (module: Module): string[] => [...module.libraries, ...module.testLibraries];
