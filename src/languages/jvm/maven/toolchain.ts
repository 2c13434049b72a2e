import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ShineError, Status } from '../../../base/errors.ts';
import { isFile, tryStat } from '../../../base/fs/paths.ts';
import { shortHash } from '../../../base/text/hash.ts';
import type { Context } from '../../../core/app/context.ts';
import { withProgress } from '../../../core/editor/ui.ts';
import { whyUnsafeToDelete } from '../../../features/build/built-files.ts';
import type { Step } from '../../../features/build/language-api.ts';
import type { Project } from '../../../features/project/language-api.ts';
import type { BuiltModule, Toolchain } from '../build-system.ts';
import { buildWords, MAVEN_BUILD } from '../ide-project.ts';
import { mavenStep, readMavenOptions, readPom } from './command.ts';
import { findReactor, type Pom, withModules } from './pom.ts';

const CLASS_PATH_GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath';
/** Old compiler plugins hide warnings unless asked. */
const WARNINGS = ['-Dmaven.compiler.showWarnings=true', '-Dmaven.compiler.showDeprecation=true'];

const readCompiledModules = (project: Project): Pom[] =>
  withModules(readPom(project)).filter((module) => module.own('packaging') !== 'pom');

/** The name of the file in each module's build folder that lists its libraries. Any change of a POM changes it. */
function listName(project: Project): string {
  const poms = withModules(findReactor(readPom(project))).flatMap((pom) => pom.lineage);
  return `shine-classpath-${shortHash([...new Set(poms.map(({ text }) => text)), ...readMavenOptions(project)].join('\n'))}.txt`;
}

function listedLibraries(module: Pom, name: string): string[] | undefined {
  const file = join(module.path('directory'), name);
  const paths = isFile(file) ? readFileSync(file, 'utf8').trim().split(delimiter).filter(Boolean) : undefined;
  return paths?.every((path) => tryStat(path) || !path.endsWith('.jar')) ? paths : undefined;
}

/** Asking Maven takes seconds, so it is done for the first run after a change of the POMs, and never for a build. */
async function listLibraries(ctx: Context, project: Project, name: string): Promise<void> {
  const goals = ['compile', CLASS_PATH_GOAL, '-DincludeScope=runtime', '-Dmdep.outputEncoding=UTF-8'];
  const file = `-Dmdep.outputFile=\${project.build.directory}/${name}`;
  const step = await mavenStep(ctx, project, ['--quiet', ...readMavenOptions(project), ...goals, file]);
  const status = await withProgress(ctx.ui, `Find the libraries of ${project.name}`, () =>
    step.run(ctx, (text, name) => ctx.ui.output(text, name)),
  );
  if (status === 0) return;
  const message = `Maven could not list the libraries of ${project.file}. Its output says why.`;
  throw new ShineError('no-class-path', message, Status.failed);
}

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

export const maven: Toolchain = {
  async build(ctx, project, { release, compileOnly }) {
    const words = compileOnly ? readMavenOptions(project) : buildWords(project, MAVEN_BUILD);
    const packages = words.some((word) => /^(package|verify|install|deploy)$/.test(word));
    const goals = packages ? [] : release ? ['package', '-DskipTests'] : ['compile'];
    return [await mavenStep(ctx, project, [...WARNINGS, ...words, ...goals])];
  },

  async test(ctx, project, only) {
    const name = only && (only.method ? `${only.className}#${only.method}` : `${only.className},${only.className}$*`);
    // The other modules of the reactor have no test of that name.
    const filter = name ? [`-Dtest=${name}`, `-Dsurefire.failIfNoSpecifiedTests=${isAlone(project)}`] : [];
    return [await mavenStep(ctx, project, [...readMavenOptions(project), 'test', '-DtrimStackTrace=false', ...filter])];
  },

  async outputs(ctx, project) {
    const step = await mavenStep(ctx, project, [...readMavenOptions(project), 'clean'], { alsoMake: false });
    const run: Step['run'] = (context, onText) => {
      checkOutputs(project);
      return step.run(context, onText);
    };
    return { steps: [{ ...step, run }] };
  },

  async modules(ctx, project) {
    const modules = readCompiledModules(project);
    const name = listName(project);
    const needsList = (module: Pom): boolean =>
      module.lineage.some((pom) => /<dependency>/.test(pom.text)) || module.lineage.at(-1)?.own('parent') !== undefined;
    if (modules.some((module) => needsList(module) && !listedLibraries(module, name)))
      await listLibraries(ctx, project, name);
    return modules.map(
      (module): BuiltModule => ({
        folder: module.folder,
        classPath: [module.path('outputDirectory'), ...(listedLibraries(module, name) ?? [])],
        mainClass: module.mainClass,
      }),
    );
  },
};

const isAlone = (project: Project): boolean => withModules(findReactor(readPom(project))).length === 1;
