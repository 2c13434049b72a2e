// How Eclipse JDT LS is started for a project.

import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { isFolder, realPath } from '../../../base/fs/paths.ts';
import { userPath } from '../../../base/locations.ts';
import { shortHash } from '../../../base/text/hash.ts';
import { splitWords } from '../../../base/text/words.ts';
import type { ExternalServer, Workspace } from '../../../features/lsp/language-api.ts';
import type { Module } from '../../../features/project/language-api.ts';
import { allLibraries, loadModules } from '../../../features/project/model.ts';
import { findJdk } from '../../jvm/jdk.ts';
import { type JdkRelease, readJdkRelease } from '../../jvm/jdk-release.ts';
import { prepareCheck } from './check.ts';
import { eclipseName, writeProjects } from './eclipse-projects.ts';
import { findInstallation, type Installation } from './installation.ts';
import { JDTLS_OPTIONS } from './tools.ts';

const MIN_CORES_TO_OPTIMISE = 4;
const JVM_OPTIONS = [
  '-Declipse.application=org.eclipse.jdt.ls.core.id1',
  '-Declipse.product=org.eclipse.jdt.ls.core.product',
  '-Dosgi.bundles.defaultStartLevel=4',
  '-Dosgi.checkConfiguration=true',
  '-Dosgi.configuration.cascaded=true',
  '-Dosgi.sharedConfiguration.area.readOnly=true',
  // From Java 24 on, the usual limits are too low for its own files.
  '-Djdk.xml.maxGeneralEntitySizeLimit=0',
  '-Djdk.xml.totalEntitySizeLimit=0',
  '--add-modules=ALL-SYSTEM',
  '--add-opens=java.base/java.util=ALL-UNNAMED',
  '--add-opens=java.base/java.lang=ALL-UNNAMED',
  '-XX:+UseParallelGC',
  '-XX:GCTimeRatio=4',
  '-Xms256m',
  // Loading its classes would otherwise set off several full collections.
  '-XX:MetaspaceSize=160m',
  '-Xlog:disable',
];

export async function jdtls(workspace: Workspace): Promise<ExternalServer | undefined> {
  const { ctx, project } = workspace;
  workspace.step('finding Eclipse JDT LS and its JDK');
  const installation = await findInstallation(ctx);
  if (!installation || !project) return undefined;
  workspace.step("checking the project's JDK");
  const jdk = await findJdk(ctx, project);
  const modules = await loadModules(project, workspace);
  const runtimeOf = (module: Module): JdkRelease | undefined => readJdkRelease(module.jdk ?? jdk.home);
  // A workspace that is kept can be left broken by a kill, and cannot serve two editors. Its indexes can be kept.
  const tempFolder = workspace.tempFolder();
  const workspaceFolder = join(tempFolder, 'projects');
  writeProjects(workspaceFolder, modules, runtimeOf);
  const runtimes = new Map(modules.flatMap((module) => runtimeOf(module) ?? []).map((found) => [found.major, found]));
  const settings = serverSettings(workspace, [...runtimes.values()]);
  return {
    argv: commandLine(workspace, installation, modules),
    cwd: tempFolder,
    // With a port in one of these variables, it would not use stdio.
    env: { ...jdk.env, XDG_CACHE_HOME: offlineCache(tempFolder), CLIENT_PORT: undefined, STDIN_PORT: undefined },
    workspaceFolder,
    watchesLate: true,
    initializationOptions: { settings, extendedClientCapabilities: { classFileContentsSupport: true } },
    settings,
    virtualFiles: { scheme: 'jdt', request: 'java/classFileContents', filetype: 'java' },
    readiness,
    checkAll: workspace.reason === 'check' ? prepareCheck(workspace, workspaceFolder) : undefined,
  };
}

function commandLine(
  { ctx, reason, tempFolder }: Workspace,
  { java, launcher, configuration }: Installation,
  modules: readonly Module[],
): string[] {
  const cache = userPath('cache', 'jdtls', shortHash(realPath(launcher)));
  const indexes = join(cache, 'indexes');
  const lombok = modules.flatMap(allLibraries).find((path) => /^lombok(-[\d.]+)?\.jar$/.test(basename(path)));
  return [
    java,
    ...JVM_OPTIONS,
    `-Dosgi.sharedConfiguration.area=${configuration}`,
    // With shared indexes it reports nothing until they are made. A check needs none.
    ...(reason !== 'check' || isFolder(indexes) ? [`-Djdt.core.sharedIndexLocation=${indexes}`] : []),
    // The optimising JIT does not pay in a check, nor where it takes its processor from the server.
    ...(reason === 'check' || availableParallelism() < MIN_CORES_TO_OPTIMISE ? ['-XX:TieredStopAtLevel=1'] : []),
    ...(lombok ? [`-javaagent:${lombok}`] : []),
    ...splitWords(ctx.settings.get(JDTLS_OPTIONS)),
    ...['-jar', launcher, '-configuration', join(cache, 'configuration'), '-data', join(tempFolder(), 'data')],
  ];
}

function serverSettings({ reason }: Workspace, runtimes: readonly JdkRelease[]): Record<string, unknown> {
  return {
    java: {
      autobuild: { enabled: reason !== 'check' },
      configuration: {
        runtimes: runtimes.map((jdk, index) => ({ name: eclipseName(jdk), path: jdk.path, default: index === 0 })),
      },
      import: { maven: { enabled: false }, gradle: { enabled: false } },
      signatureHelp: { enabled: true },
    },
  };
}

/** At each start its Gradle importer, which is not used, asks gradle.org for a list of versions unless it has one. */
function offlineCache(tempFolder: string): string {
  const list = join(tempFolder, 'tooling/gradle/versions.json');
  mkdirSync(dirname(list), { recursive: true });
  writeFileSync(list, '[]');
  return tempFolder;
}

function readiness(method: string, params: unknown): ReturnType<Required<ExternalServer>['readiness']> {
  const { type } = params as { type?: string };
  if (method !== 'language/status') return undefined;
  if (type === 'ServiceReady') return 'ready';
  return type === 'Starting' ? { step: 'loading the project' } : undefined;
}
