// Asks a JVM project's build for its modules, and caches the answer.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { ShineError, Status } from '../../../base/errors.ts';
import { isFile, tryStat } from '../../../base/fs/paths.ts';
import { projectPath } from '../../../base/locations.ts';
import { stream } from '../../../base/process/process.ts';
import { shortHash } from '../../../base/text/hash.ts';
import { readLines } from '../../../base/text/lines.ts';
import { readStored, type StoredFormat, writeCache } from '../../../core/config/store.ts';
import { withBuildLock } from '../../../features/build/build-lock.ts';
import type { ModelLoader, Module, Project } from '../../../features/project/language-api.ts';
import { sourceFolders } from '../../../features/project/locate.ts';
import { allLibraries, allSources, createModule } from '../../../features/project/model.ts';
import { detectBuildSystem } from '../build-system.ts';
import { compilerOptions, findLibraries } from '../javac/options.ts';
import { findJdk, type Jdk } from '../jdk.ts';
import { testFolders } from '../sources.ts';
import { gradleLister } from './gradle-modules.ts';
import { mavenLister } from './maven-modules.ts';
import type { ModuleLister } from './module.ts';

const LISTED: StoredFormat<{ stamp: string; modules: Module[] }> = {
  version: 1,
  schema: v.object({ modules: v.array(v.unknown()) }),
};

/** If the build tool fails, the user is told, and gets what is known. */
export async function loadFromBuild(project: Project, loader: ModelLoader): Promise<Module[]> {
  const jdk = await findJdk(loader.ctx, project);
  const system = detectBuildSystem(project);
  if (system === 'javac') {
    loader.restartWhen('libraries', () => findLibraries(project).map((path) => isFile(path) && tryStat(path)?.mtimeMs));
    loader.restartWhen('tests', () => testFolders(project));
    return [plainModule(project, jdk)];
  }
  const modules = await loadCached(loader, project, jdk, system === 'gradle' ? gradleLister : mavenLister);
  loader.covers(...modules.flatMap(allSources));
  return modules;
}

async function loadCached(loader: ModelLoader, project: Project, jdk: Jdk, lister: ModuleLister): Promise<Module[]> {
  const inputs = lister.inputs(project);
  loader.restartOn(...inputs);
  const texts = inputs.map((path) => (isFile(path) ? readFileSync(path, 'latin1') : tryStat(path)?.ctimeMs));
  const stamp = shortHash(JSON.stringify([jdk.javac, inputs, texts]));
  const cache = projectPath('cache', project.root, 'modules.json');
  const current = (): Module[] | undefined => {
    const known = readStored(cache, LISTED);
    const isWhole = known?.modules.flatMap(allLibraries).every((path) => !path.endsWith('.jar') || isFile(path));
    return known?.stamp === stamp && isWhole && loader.reason !== 'restart' ? known.modules : undefined;
  };
  const ask = async (): Promise<Module[]> => {
    const { modules, complete } = await askTool(loader, project, lister);
    if (complete) {
      writeCache(cache, LISTED, { stamp, modules });
      return modules;
    }
    reportFailure(loader, project, lister);
    const known = modules.length ? modules : (readStored(cache, LISTED)?.modules ?? [plainModule(project, jdk)]);
    return known.map((module) => ({ ...module, partial: true }));
  };
  // Beside a running build, Gradle would start a second daemon; so it would if a build interrupted this.
  const { signal } = loader.ctx;
  return current() ?? withBuildLock(project.root, async () => current() ?? ask(), { signal });
}

async function askTool(
  loader: ModelLoader,
  project: Project,
  lister: ModuleLister,
): Promise<ReturnType<ModuleLister['read']>> {
  const { ctx, log } = loader;
  loader.step(`getting the libraries with ${lister.name}`);
  const folder = join(loader.tempFolder(), 'modules');
  mkdirSync(folder, { recursive: true });
  const output = readLines((line) => line.trim() && log(line));
  const status = await stream({ ...(await lister.program(ctx, project, folder)), signal: ctx.signal }, output.write);
  output.end();
  const { modules, complete } = lister.read(folder);
  return { modules, complete: complete && status === 0 };
}

/** In the editor some help is better than none, but a check without the libraries would find false errors. */
function reportFailure({ ctx: { ui }, reason }: ModelLoader, project: Project, lister: ModuleLister): void {
  const message = `${lister.name} could not get all libraries of ${project.name}. See: ${ui.commandPrefix} server log`;
  if (reason === 'check') throw new ShineError('no-class-path', message, Status.failed);
  ui.print(message, 'warning');
}

function plainModule(project: Project, jdk: Jdk): Module {
  const options = compilerOptions(project, jdk, false).flatMap((word) => word.split(/(?<=^--[\w-]+)=/));
  const after = (name: RegExp): string | undefined =>
    options.findLast((_value, index) => name.test(options[index - 1] ?? ''));
  const sources = sourceFolders(project);
  return createModule({
    sources,
    testSources: testFolders(project).filter((folder) => !sources.includes(folder)),
    libraries: findLibraries(project),
    release: after(/^--?(release|source)$/),
    encoding: after(/^-encoding$/),
    preview: options.includes('--enable-preview'),
  });
}
