// The modules of a JVM project, as its own build sees them. Both the Java and the Groovy server work from these.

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
import { takeTurn } from '../../../features/build/build-lock.ts';
import type { Workspace } from '../../../features/lsp/language-api.ts';
import type { Project } from '../../../features/project/language-api.ts';
import { sourceFolders } from '../../../features/project/locate.ts';
import { buildSystemOf } from '../build-system.ts';
import { compilerOptions, librariesIn } from '../javac/options.ts';
import type { Jdk } from '../jdk.ts';
import { testFolders } from '../sources.ts';
import { gradleLister } from './gradle-modules.ts';
import { mavenLister } from './maven-modules.ts';
import type { Module, ModuleLister } from './module.ts';

const LISTED: StoredFormat<{ stamp: string; modules: Module[] }> = {
  version: 1,
  schema: v.object({ modules: v.array(v.unknown()) }),
};

export const sourcesOf = (module: Module): string[] => [...module.sources, ...module.testSources];
export const librariesOf = (module: Module): string[] => [...module.libraries, ...module.testLibraries];

/** A change of what they depend on restarts the server. If the build fails, the user is told, and gets what is known. */
export async function modulesOf(workspace: Workspace, project: Project, jdk: Jdk): Promise<Module[]> {
  const system = buildSystemOf(project);
  if (system === 'javac') {
    workspace.restartWhen('libraries', () =>
      librariesIn(project).map((path) => isFile(path) && tryStat(path)?.mtimeMs),
    );
    workspace.restartWhen('tests', () => testFolders(project));
    return [plainModule(project, jdk)];
  }
  const modules = await listed(workspace, project, jdk, system === 'gradle' ? gradleLister : mavenLister);
  workspace.covers(...modules.flatMap(sourcesOf));
  return modules;
}

async function listed(workspace: Workspace, project: Project, jdk: Jdk, lister: ModuleLister): Promise<Module[]> {
  const inputs = lister.inputs(project);
  workspace.restartOn(...inputs);
  const texts = inputs.map((path) => (isFile(path) ? readFileSync(path, 'latin1') : tryStat(path)?.ctimeMs));
  const stamp = shortHash(JSON.stringify([jdk.javac, inputs, texts]));
  const cache = projectPath('cache', project.root, 'modules.json');
  const current = (): Module[] | undefined => {
    const known = readStored(cache, LISTED);
    const isWhole = known?.modules.flatMap(librariesOf).every((path) => !path.endsWith('.jar') || isFile(path));
    return known?.stamp === stamp && isWhole && workspace.reason !== 'restart' ? known.modules : undefined;
  };
  const ask = async (): Promise<Module[]> => {
    const { modules, complete } = await list(workspace, project, lister);
    if (complete) {
      writeCache(cache, LISTED, { stamp, modules });
      return modules;
    }
    complain(workspace, project, lister);
    const known = modules.length ? modules : (readStored(cache, LISTED)?.modules ?? [plainModule(project, jdk)]);
    return known.map((module) => ({ ...module, partial: true }));
  };
  // Beside a running build, Gradle would start a second daemon; so it would if a build interrupted this.
  const { signal } = workspace.ctx;
  return current() ?? takeTurn(project.root, async () => current() ?? ask(), { signal });
}

async function list(
  workspace: Workspace,
  project: Project,
  lister: ModuleLister,
): Promise<ReturnType<ModuleLister['read']>> {
  const { ctx, log } = workspace;
  workspace.step(`getting the libraries with ${lister.name}`);
  const folder = join(workspace.tempFolder(), 'modules');
  mkdirSync(folder, { recursive: true });
  const output = readLines((line) => line.trim() && log(line));
  const status = await stream({ ...(await lister.program(ctx, project, folder)), signal: ctx.signal }, output.write);
  output.end();
  const { modules, complete } = lister.read(folder);
  return { modules, complete: complete && status === 0 };
}

/** In the editor some help is better than none, but a check without the libraries would find false errors. */
function complain({ ctx: { ui }, reason }: Workspace, project: Project, lister: ModuleLister): void {
  const message = `${lister.name} could not get all libraries of ${project.name}. See: ${ui.commandPrefix} server log`;
  if (reason === 'check') throw new ShineError('no-class-path', message, Status.failed);
  ui.print(message, 'warning');
}

function plainModule(project: Project, jdk: Jdk): Module {
  const options = compilerOptions(project, jdk, false).flatMap((word) => word.split(/(?<=^--[\w-]+)=/));
  const after = (name: RegExp): string | undefined =>
    options.findLast((_value, index) => name.test(options[index - 1] ?? ''));
  const sources = sourceFolders(project);
  return {
    name: 'main',
    sources,
    testSources: testFolders(project).filter((folder) => !sources.includes(folder)),
    libraries: librariesIn(project),
    testLibraries: [],
    uses: [],
    release: after(/^--?(release|source)$/),
    encoding: after(/^-encoding$/),
    preview: options.includes('--enable-preview'),
  };
}
