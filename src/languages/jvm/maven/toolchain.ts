import { join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { whyUnsafeToDelete } from '../../../features/build/built-files.ts';
import type { Step } from '../../../features/build/language-api.ts';
import type { Project } from '../../../features/project/language-api.ts';
import type { BuildTool } from '../build-system.ts';
import { mavenStep, readMavenOptions, readPom } from './command.ts';
import { findReactor, withModules } from './pom.ts';

/** Maven's own clean deletes each of its output folders whole, whatever they hold. */
function checkOutputs(project: Project): void {
  const modules = withModules(readPom(project));
  const sources = modules.flatMap((module) => [
    join(module.folder, 'src'),
    module.file,
    module.path('sourceDirectory'),
    module.path('testSourceDirectory'),
  ]);
  for (const module of modules) {
    for (const name of ['directory', 'outputDirectory', 'testOutputDirectory'] as const) {
      const reason = whyUnsafeToDelete({ ...project, sources }, module.path(name));
      if (!reason) continue;
      const message = `${module.file}: ${module.path(name)} was not deleted, because ${reason}. Delete what you mean by hand, or change <${name}>.`;
      throw new ShineError('unsafe-output', message);
    }
  }
}

export const maven: BuildTool = {
  async test(ctx, project, { toolOptions }, only) {
    const name = only && (only.method ? `${only.className}#${only.method}` : `${only.className},${only.className}$*`);
    // The other modules of the reactor have no test of that name.
    const filter = name ? [`-Dtest=${name}`, `-Dsurefire.failIfNoSpecifiedTests=${isAlone(project)}`] : [];
    return [
      await mavenStep(ctx, project, [
        ...readMavenOptions(project),
        ...toolOptions,
        'test',
        '-DtrimStackTrace=false',
        ...filter,
      ]),
    ];
  },

  async clean(ctx, project, toolOptions) {
    const step = await mavenStep(ctx, project, [...readMavenOptions(project), ...toolOptions, 'clean'], {
      alsoMake: false,
    });
    const run: Step['run'] = (context, onText) => {
      checkOutputs(project);
      return step.run(context, onText);
    };
    return { ...step, run };
  },
};

const isAlone = (project: Project): boolean => withModules(findReactor(readPom(project))).length === 1;
