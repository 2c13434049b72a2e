// Code intelligence from Groovy's own compiler, in the version that the project is built with.
import { basename, dirname, join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { listFolder } from '../../../base/fs/folders.ts';
import { realPath } from '../../../base/fs/paths.ts';
import { installPath } from '../../../base/locations.ts';
import type { Context } from '../../../core/app/context.ts';
import { findTool } from '../../../core/app/find-tool.ts';
import { outlineServer } from '../../../features/codemodel/outline-server.ts';
import type { HostedServer, Workspace } from '../../../features/lsp/language-api.ts';
import { toFindings } from '../../../features/lsp/positions.ts';
import { allLibraries, loadModules } from '../../../features/project/model.ts';
import { detectBuildSystem } from '../../jvm/build-system.ts';
import { type Helper, startHelper } from '../../jvm/helper/helper.ts';
import { findJdk, type Jdk, jdkFromJavac } from '../../jvm/jdk.ts';
import { readJdkRelease } from '../../jvm/jdk-release.ts';
import { GROOVY } from '../tools.ts';
import { Compiler } from './compiler.ts';
import { compilerHandlers } from './handlers.ts';

/** Where an installation's jars lie, seen from its program: in the makers' archive, conda-forge's and Homebrew's. */
const LIBRARY_FOLDERS = ['../lib', '../libexec/groovy/lib', '../libexec/lib'];
const SYNTAX_ONLY =
  "Only Groovy's syntax is checked here. Checking types needs Groovy 3 or newer, and for Grails a Gradle build";

const isGroovyJar = (path: string): boolean => /^groovy-\d[\w.-]*\.jar$/.test(basename(path));
const isCompiler = (path: string): boolean => isGroovyJar(path) && !/^groovy-[12]\./.test(basename(path));

export async function residentServer(workspace: Workspace): Promise<HostedServer | undefined> {
  const { ctx, project, documents } = workspace;
  if (!project) return undefined;
  workspace.step('checking the JDK');
  const usual = await findJdk(ctx);
  const listed = await loadModules(project, workspace);
  const libraries = listed.flatMap(allLibraries);
  const installed = libraries.some(isCompiler) ? [] : await findInstalledJars(ctx);
  const groovy = [...libraries, ...installed].find(isCompiler) ?? '';
  // Without its libraries, or with those of an older Groovy, each use of them would be a false error.
  const isUnknown =
    (project.type === 'grails' && detectBuildSystem(project) === 'javac') ||
    (installed.length > 0 && libraries.some(isGroovyJar));
  const [first, ...others] = listed.map((module) => ({
    ...module,
    libraries: [...module.libraries, ...installed],
    partial: module.partial || isUnknown,
  }));
  if (!first) return undefined;
  const chosen = readJdkRelease(listed.find((module) => allLibraries(module).includes(groovy))?.jdk);
  const jdk = chosen && chosen.major >= 11 ? jdkFromJavac(join(chosen.path, 'bin/javac'), chosen.major) : usual;
  const plain = await outlineServer(workspace);
  const helper = await startCompiler(workspace, jdk, groovy);
  const compiler = new Compiler(workspace, helper.channel, [first, ...others]);
  return {
    handlers: compilerHandlers(documents, compiler, plain?.handlers ?? {}),
    async diagnose(scope) {
      if (scope === 'project' && isUnknown) ctx.ui.print(SYNTAX_ONLY, 'warning');
      const found = await compiler.diagnose(scope === 'open' ? documents.files() : compiler.files());
      return toFindings(documents, found, 'groovy');
    },
    pid: helper.pid,
    stop: helper.stop,
  };
}

/** `groovy` is the compiler's jar. The helper is compiled for each one, as their binary interfaces differ. */
async function startCompiler(workspace: Workspace, jdk: Jdk, groovy: string): Promise<Helper> {
  const folders = [installPath('src/languages/groovy/server/resources')];
  const program = { title: "Groovy's compiler", mainClass: 'shine.Helper', folders, libraries: [groovy] };
  const helper = await startHelper(jdk, program, {
    // Grails' transformations write below the working folder.
    cwd: workspace.tempFolder(),
    jvmFlags: ['-Xss4m'],
    signal: workspace.ctx.signal,
    log: workspace.log,
    showProgress(compile) {
      workspace.step('compiling the helper for this Groovy');
      return compile();
    },
  });
  void helper.ended.then((status) => workspace.crashed(`it exited with status ${status}`));
  return helper;
}

async function findInstalledJars(ctx: Context): Promise<string[]> {
  const { path } = await findTool(ctx, GROOVY);
  const folders = LIBRARY_FOLDERS.map((folder) => join(dirname(realPath(path)), folder));
  const jars = folders
    .map((folder) => listFolder(folder).flatMap(({ name }) => (name.endsWith('.jar') ? join(folder, name) : [])))
    .find((found) => found.some(isCompiler));
  if (jars) return jars;
  const message = `${path} has no lib folder near it. Set ${GROOVY.setting.key} to the folder where Groovy is installed.`;
  throw new ShineError('tool-missing', message, undefined, GROOVY.setting.key);
}
