// The parts of the `java` command that starts a built project, for both running and debugging.

import { ShineError } from '../../base/errors.ts';
import { isFile, isWithin, realPath } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { commandWords } from '../../features/project/ide-values.ts';
import type { Project } from '../../features/project/language-api.ts';
import type { BuiltModule } from './build-system.ts';
import { findJdk, type Jdk } from './jdk.ts';
import { loadToolchain } from './load-toolchain.ts';
import { withSiblingSources } from './sibling-modules.ts';
import { findClassSource, findMainClasses } from './sources.ts';

export interface JavaCommand {
  jdk: Jdk;
  /** The launcher: the JDK's, unless the build chose a toolchain of its own. */
  java: string;
  jvmArgs: string[];
  /** Absolute paths. */
  classPath: string[];
  mainClass: string;
  /** The folder of the module that runs. */
  folder: string;
}

/** Call it after a good build. `main` is a class to run in place of the project's. */
export async function loadJavaCommand(ctx: Context, project: Project, main?: string): Promise<JavaCommand> {
  const jdk = await findJdk(ctx, project);
  const modules = await (await loadToolchain(project)).modules(ctx, project);
  const mainClass = main ?? findMainClass(ctx, project, modules);
  const module = findModule(project, modules, mainClass);
  if (!module) {
    throw new ShineError(
      'not-runnable',
      `${project.file} builds no Java or Groovy classes, so there is nothing to run.`,
    );
  }
  const jvmArgs = [...(module.jvmArgs ?? []), ...commandWords(String(project.options.jvmOptions ?? ''))];
  return { jdk, java: module.java ?? jdk.java, jvmArgs, classPath: module.classPath, mainClass, folder: module.folder };
}

/** Moonshine fills in the project's name as its main class, so a name without a source only counts as a last resort. */
function findMainClass(ctx: Context, project: Project, modules: readonly BuiltModule[]): string {
  if (project.main && findClassSource(project, project.main)) return project.main;
  const declared = modules.flatMap(({ mainClass }) => mainClass ?? []);
  const found = declared.length ? declared : findMainClasses(project);
  const named = project.main === project.name ? undefined : project.main;
  const only = found.length === 1 ? found[0] : undefined;
  const main = declared.length ? only : (named ?? only);
  if (main) return main;
  if (!found.length && withSiblingSources(project).sources.length > project.sources.length) {
    const message = `The module ${project.name} has no main class. Run from a file of a module that has one.`;
    throw new ShineError('not-runnable', message);
  }
  const problem = found.length ? `has several main classes: ${found.slice(0, 5).join(', ')}` : 'has no main class';
  throw new ShineError(
    'not-runnable',
    `${project.name} ${problem}. Name one: ${ctx.ui.commandPrefix} run config main ${found[0] ?? 'CLASS'}`,
  );
}

function findModule(project: Project, modules: readonly BuiltModule[], mainClass: string): BuiltModule | undefined {
  const source = findClassSource(project, mainClass);
  const innermostFirst = [...modules].sort((a, b) => b.folder.length - a.folder.length);
  const classFile = `${mainClass.replaceAll('.', '/')}.class`;
  return (
    modules.find((module) => module.mainClass === mainClass) ??
    innermostFirst.find(({ folder }) => source && isWithin(realPath(folder), realPath(source))) ??
    modules.find(({ classPath }) => classPath.some((path) => isFile(`${path}/${classFile}`))) ??
    innermostFirst.at(-1)
  );
}
