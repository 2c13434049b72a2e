import type { ModelLoader, Module, Project } from '../../../features/project/language-api.ts';
import { createModule } from '../../../features/project/model.ts';
import { withSiblingSources } from '../sibling-modules.ts';
import { testFolders } from '../sources.ts';

/** Fills in the project model. The first answer is one module that holds the sources of the whole build. */
export async function loadJvmModel(project: Project, loader?: ModelLoader): Promise<Module[]> {
  if (loader) return (await import('./load.ts')).loadFromBuild(project, loader);
  const whole = withSiblingSources(project);
  return [createModule({ sources: whole.sources, testSources: testFolders(whole) })];
}
