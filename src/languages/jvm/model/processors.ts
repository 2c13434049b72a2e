// Finds the annotation processors of a compiler call.
import { readFile } from 'node:fs/promises';
import { basename, delimiter, join, resolve } from 'node:path';
import { isFile } from '../../../base/fs/paths.ts';
import type { CompilerCall, SourceSet } from '../recording/types.ts';

const SERVICE = 'META-INF/services/javax.annotation.processing.Processor';

/** Every value of one of javac's options, whether a blank or `=` comes before it. */
export function optionValues({ options }: CompilerCall, name: RegExp): string[] {
  const words = options.flatMap((word) => word.split(/(?<=^--[\w-]+)=/));
  return words.filter((_value, index) => name.test(words[index - 1] ?? ''));
}

/** The entries of a path among the options. `folder` is the module's. */
export const optionPaths = (call: CompilerCall, name: RegExp, folder: string): string[] =>
  optionValues(call, name).flatMap((value) => value.split(delimiter).map((path) => resolve(folder, path)));

/** Where javac looks for processors. */
export function processorPathOf(call: CompilerCall, folder: string): string[] {
  if (call.options.includes('-proc:none')) return [];
  const named = optionPaths(call, /^(-processorpath|--processor(-module)?-path)$/, folder);
  return named.length ? named : (call.processorPath ?? call.classPath);
}

export const isLombok = (path: string): boolean => /^lombok(-([\d.]+|edge-SNAPSHOT))?\.jar$/.test(basename(path));

/** Gives a test for whether a call has processors besides Lombok, which writes no sources. It reads each jar once. */
export function generatorTest(sets: readonly SourceSet[]): (call: CompilerCall, folder: string) => Promise<boolean> {
  const known = new Map<string, boolean>();
  const hasProcessor = async (path: string): Promise<boolean> => {
    // A jar holds the names of its files uncompressed.
    if (isFile(path)) return (await readFile(path)).includes(SERVICE);
    const resources = sets.flatMap((set) => (set.outputs.includes(path) ? set.resources : []));
    return [path, ...resources.map(({ folder }) => folder)].some((folder) => isFile(join(folder, SERVICE)));
  };
  return async (call, folder) => {
    if (optionValues(call, /^-processor$/).some((names) => /(^|,)(?!lombok\.)/.test(names))) return true;
    for (const path of processorPathOf(call, folder).filter((entry) => !isLombok(entry))) {
      if (!known.has(path)) known.set(path, await hasProcessor(path));
      if (known.get(path)) return true;
      // Another module may have a processor write its service file.
      if (call.processorPath && sets.some(({ outputs }) => outputs.includes(path))) return true;
    }
    return false;
  };
}
