// Turns the properties of a compile task into the compiler's arguments, as Gradle's JavaCompilerArgumentsBuilder does.
import { delimiter, dirname, resolve } from 'node:path';
import { realPath } from '../../../base/fs/paths.ts';
import type { CompilerCall } from '../recording/types.ts';
import type { CompileReport } from './report.ts';

/** Where the entries of a class path come from. */
export interface Siblings {
  /** Replaces each jar that only packs a source set by the set's folders. */
  unpack(paths: readonly string[]): string[];
  /** Whether it is the class folder of a source set with a module-info.java. It need not exist yet. */
  isModule(path: string): boolean;
}

const PATH_OPTIONS = {
  classPath: ['-cp', '-classpath', '--class-path'],
  modulePath: ['-p', '--module-path'],
  processorPath: ['--processor-path'],
};

const isJavac = (program: string): boolean => /[\\/]javac(\.exe)?$/.test(program);

/** `folder` is the project's, against which the paths in `compilerArgs` resolve. */
export function compilerCall(task: CompileReport, folder: string, siblings: Siblings): CompilerCall {
  const { options, paths } = takePaths(task.arguments ?? [], folder);
  const entries = siblings.unpack(task.classPath);
  const isModule = (path: string): boolean =>
    !!task.modules && (task.modules.includes(path) || siblings.isModule(path));
  const processorPath = siblings.unpack(paths.processorPath ?? task.processorPath);
  const { groovy, executable } = task;
  return {
    language: groovy ? 'groovy' : 'java',
    sources: task.sources.map(({ folder, includes, excludes }) => ({ folder, includes, excludes })),
    output: task.output,
    generatedSources: task.generatedSources,
    options: [...standardOptions(task), ...(processorPath.length ? [] : ['-proc:none']), ...options],
    classPath: paths.classPath ? siblings.unpack(paths.classPath) : entries.filter((path) => !isModule(path)),
    modulePath: paths.modulePath ? siblings.unpack(paths.modulePath) : entries.filter(isModule),
    processorPath,
    jdk: executable && isJavac(executable) ? dirname(dirname(realPath(executable))) : task.jdk,
    jvmArgs: task.jvmArgs.map((word) => word.replace(/^-J/, '')),
    groovy: groovy && { ...groovy, classPath: siblings.unpack(groovy.classPath), target: task.target },
  };
}

/** Why the call cannot be made without Gradle, if it cannot. */
export function whyOnlyGradle({
  name,
  sources,
  executable,
  unusual,
  arguments: given,
}: CompileReport): string | undefined {
  if (unusual.length) return `${name} uses the option ${unusual[0]}`;
  if (executable && !isJavac(executable)) return `${name} compiles with ${executable}`;
  if (!given) return `${name} gets arguments that only Gradle can compute`;
  if (given.some((word) => word.startsWith('@'))) return `${name} reads arguments from a file`;
  return sources.every(({ exact }) => exact) ? undefined : `${name} chooses its sources with code`;
}

function standardOptions(task: CompileReport): string[] {
  const valued = (option: string, value?: string): string[] => (value ? [option, value] : []);
  const hasRelease = task.arguments?.some((word) => /^--release(=|$)/.test(word));
  const level = hasRelease ? [] : [...valued('-source', task.source), ...valued('-target', task.target)];
  return [
    ...(task.release ? ['--release', task.release] : level),
    ...(task.deprecation ? ['-deprecation'] : []),
    ...(task.warnings ? [] : ['-nowarn']),
    ...valued('-encoding', task.encoding),
    ...valued('-bootclasspath', task.bootClassPath),
    ...valued('-extdirs', task.extensionDirs),
    task.debug ? `-g:${task.debug}` : '-g',
    ...valued('--module-version', task.modules && task.moduleVersion),
  ];
}

/** A path among `compilerArgs` comes last on javac's command line, and so wins. */
function takePaths(words: readonly string[], folder: string): { options: string[]; paths: Record<string, string[]> } {
  const options: string[] = [];
  const paths: Record<string, string[]> = {};
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    const [option = '', attached] = word.split(/=(.*)/s);
    const [kind] = Object.entries(PATH_OPTIONS).find(([, names]) => names.includes(option)) ?? [];
    if (!kind) options.push(word);
    else {
      const entries = (attached ?? words[++index] ?? '').split(delimiter).filter(Boolean);
      paths[kind] = entries.map((path) => resolve(folder, path));
    }
  }
  return { options, paths };
}
