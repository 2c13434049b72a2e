// Turns a recorded call of a compiler into one that reads and writes Shine's own folders.
import { delimiter, join } from 'node:path';
import { joinClassPath } from '../class-path.ts';
import { ALL_MESSAGES } from '../javac/compilation.ts';
import type { Unit } from '../javac/unit.ts';
import { jdkFromJavac } from '../jdk.ts';
import { readJdkRelease } from '../jdk-release.ts';
import type { CompilerCall } from '../recording/types.ts';
import { listSources } from './file-sets.ts';
import { ownPath, type Part } from './layout.ts';

/** The resident JVM has a size and a collector of its own. */
const MEMORY_OPTION = /^-(Xm[snx]|XX:)/;

export const stateFiles = ({ set, folder }: Part): string[] =>
  set.compilations.map((_, index) => join(folder, `call-${index}.json`));

export const scratchFolder = ({ folder }: Part, index: number): string => join(folder, `call-${index}`);

/** `outputs` has Shine's folder for each recorded output that is not used in place. */
export function toUnit(
  root: string,
  part: Part,
  call: CompilerCall,
  outputs: ReadonlyMap<string, string>,
): Omit<Unit, 'prepare'> {
  const index = part.set.compilations.indexOf(call);
  const output = ownPath(part, call.output);
  const generated = join(scratchFolder(part, index), 'generated');
  const own = (path: string): string => (path === call.generatedSources ? generated : (outputs.get(path) ?? path));
  const option = (name: string, paths?: readonly string[]): string[] =>
    paths ? [name, joinClassPath(paths.map(own), root)] : [];
  const recorded = call.options
    // Headers for native code would go to the tool's folder.
    .filter((word, at) => word !== '-h' && call.options[at - 1] !== '-h')
    .map((word) => word.replace(new RegExp(`[^=${delimiter}]+`, 'g'), own));
  const classPath = [...new Set([output, ...call.classPath.map(own)])];
  const libraries = [...call.classPath, ...call.modulePath].filter((path) => !outputs.has(path));
  const { configScript, classPath: groovyJars = [] } = call.groovy ?? {};
  return {
    root,
    jdk: jdkFromJavac(join(call.jdk, 'bin', 'javac'), readJdkRelease(call.jdk)?.major ?? 0),
    jvmArgs: call.jvmArgs.filter((word) => !MEMORY_OPTION.test(word)),
    options: [
      ...recorded,
      ...ALL_MESSAGES,
      ...option('-cp', classPath),
      ...option('--module-path', call.modulePath.length ? call.modulePath : undefined),
      ...option('-processorpath', call.processorPath?.length === 0 ? [join(part.folder, 'none')] : call.processorPath),
      ...['-s', generated, '-d', output],
    ],
    sources: listSources(call),
    output,
    libraries: [...libraries, ...groovyJars, ...(configScript ? [configScript] : [])],
    stateFile: stateFiles(part)[index] ?? '',
    upstream: [
      ...part.needs.filter(({ set }) => set.outputs.some((path) => outputs.has(path))).flatMap(stateFiles),
      ...stateFiles(part).slice(0, index),
    ],
    asProgram: part.asProgram ?? false,
    groovy: call.groovy && {
      ...call.groovy,
      compileClassPath: classPath,
      stubs: join(scratchFolder(part, index), 'stubs'),
    },
  };
}
