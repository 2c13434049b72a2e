import type { ModelLoader, Module, Project } from '../../../features/project/language-api.ts';
import { createModule } from '../../../features/project/model.ts';
import { readLayout } from '../layout.ts';

/** Fills in the project model. Without a loader it is one module that holds the sources of the whole build. */
export async function loadJvmModel(project: Project, loader?: ModelLoader): Promise<Module[]> {
  return loader ? (await import('./module.ts')).loadFromBuild(project, loader) : [createModule(readLayout(project))];
}
