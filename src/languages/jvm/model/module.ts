// The recorded model in the terms of the project model, as the Groovy servers read it.
import type { ModelLoader, Module, Project } from '../../../features/project/language-api.ts';
import { setsOf } from '../recording/modules.ts';
import { loadModel } from './load.ts';
import { isLombok, optionValues, processorPathOf } from './processors.ts';
import { type Call, SideBuild } from './side-build.ts';

declare module '../../../features/project/language-api.ts' {
  interface Module {
    /** The folder of the JDK that the build chose for it. */
    jdk?: string;
    encoding?: string;
    /** Its jar. What other annotation processors write is among the sources. */
    lombok?: string;
    /** A script that configures Groovy's compiler. */
    groovyConfig?: string;
  }
}

const unique = (paths: readonly string[]): string[] => [...new Set(paths)];
const foldersOf = (calls: readonly Call[]): string[] =>
  unique(calls.flatMap(({ sources, generated }) => sources.map(({ folder }) => folder).concat(generated ?? [])));
const pathsOf = (calls: readonly Call[]): string[] =>
  unique(calls.flatMap((call) => [...call.modulePath, ...call.classPath]));

/** Each module's source sets become two: the program's and the tests'. */
export async function loadFromBuild(project: Project, loader: ModelLoader): Promise<Module[]> {
  const { modules, partial } = await loadModel(project, loader);
  const side = await SideBuild.open(project, loader, modules);
  const generating = side.calls.filter(({ generated }) => generated);
  if (generating.length) {
    loader.step('running the annotation processors');
    await (loader.reason === 'check' ? side.compile(generating) : side.follow(() => generating));
  }
  const owners = new Map(setsOf(modules).flatMap(({ module, set }) => set.outputs.map((path) => [path, module.name])));
  return modules.map(({ name, folder }): Module => {
    const all = side.calls.filter(({ part }) => part.module.name === name);
    const calls = all.filter(({ part }) => !part.set.test);
    const libraries = pathsOf(calls).filter((path) => !owners.has(path));
    const groovy = all.find((call) => call.groovy)?.groovy;
    return {
      name,
      sources: foldersOf(calls),
      testSources: foldersOf(all).filter((path) => !foldersOf(calls).includes(path)),
      libraries,
      testLibraries: pathsOf(all).filter((path) => !owners.has(path) && !libraries.includes(path)),
      uses: unique(pathsOf(all).flatMap((path) => owners.get(path) ?? [])).filter((used) => used !== name),
      partial,
      jdk: all[0]?.jdk || undefined,
      encoding: groovy?.encoding ?? all.flatMap((call) => optionValues(call, /^-encoding$/))[0],
      lombok: all.flatMap((call) => processorPathOf(call, folder)).find(isLombok),
      groovyConfig: groovy?.configScript,
    };
  });
}
