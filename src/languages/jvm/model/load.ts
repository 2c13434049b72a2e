// Gives a language server the modules of a JVM project's build.

import { ShineError, Status } from '../../../base/errors.ts';
import { isFile, isFolder, tryStat } from '../../../base/fs/paths.ts';
import { readLines } from '../../../base/text/lines.ts';
import type { ModelLoader, Module, Project } from '../../../features/project/language-api.ts';
import { allSources } from '../../../features/project/model.ts';
import { detectBuildSystem } from '../build-system.ts';
import { findLibraries } from '../javac/options.ts';
import { describePlain } from '../javac/toolchain.ts';
import { findJdk } from '../jdk.ts';
import { isGenerated } from '../recording/modules.ts';
import { loadRecording } from '../recording/record.ts';
import { testFolders } from '../sources.ts';
import { toModules } from './module.ts';

/** If the build tool fails, the user is told, and gets what is known. */
export async function loadFromBuild(project: Project, loader: ModelLoader): Promise<Module[]> {
  const { ctx, reason } = loader;
  const jdk = await findJdk(ctx, project);
  if (detectBuildSystem(project) === 'javac') {
    loader.restartWhen('libraries', () => findLibraries(project).map((path) => isFile(path) && tryStat(path)?.mtimeMs));
    loader.restartWhen('tests', () => testFolders(project));
    return toModules([describePlain(project, jdk)]);
  }
  const output = readLines((line) => line.trim() && loader.log(line));
  const { recording, failed } = await loadRecording(ctx, project, {
    again: reason === 'restart',
    onStart: (name) => loader.step(`getting the libraries with ${name}`),
    onText: output.write,
  });
  output.end();
  if (failed) reportFailure(loader, project, failed);
  const recorded = recording?.modules ?? [describePlain(project, jdk)];
  const isOwn = (path: string): boolean => !isFolder(path) && !recorded.some((module) => isGenerated(module, path));
  loader.restartOn(...(recording?.inputs.filter(isOwn) ?? []));
  const modules = toModules(recorded).map((module) => (failed ? { ...module, partial: true } : module));
  loader.covers(...modules.flatMap(allSources));
  return modules;
}

/** In the editor some help is better than none, but a check without the libraries would find false errors. */
function reportFailure({ ctx: { ui }, reason }: ModelLoader, project: Project, tool: string): void {
  const message = `${tool} could not get all libraries of ${project.name}. See: ${ui.commandPrefix} server log`;
  if (reason === 'check') throw new ShineError('no-class-path', message, Status.failed);
  ui.print(message, 'warning');
}
