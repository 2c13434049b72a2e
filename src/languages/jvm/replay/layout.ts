// How the source sets of a recording depend on each other, and where Shine keeps its own copy of their outputs.
import { basename, join, relative } from 'node:path';
import { isWithin } from '../../../base/fs/paths.ts';
import { projectPath } from '../../../base/locations.ts';
import { digest } from '../javac/stamps.ts';
import type { RecordedModule, Recording, SourceSet } from '../recording/types.ts';

/** A source set in its place. */
export interface Part {
  set: SourceSet;
  module: RecordedModule;
  /** Shine's folder for it. */
  folder: string;
  /** Those whose outputs its compilers read. */
  needs: Part[];
  /** Those whose outputs it runs with. */
  runsWith: Part[];
  /** It belongs to a plain project, which the javac program builds. */
  asProgram?: boolean;
}

export const replayFolder = (root: string): string => projectPath('cache', root, 'replay');

/** Without Maven's group. Gradle's top project has no name in its path. */
export function describePart({ module, set }: Part): string {
  const name = module.name === ':' ? basename(module.folder) : module.name.replace(/^[^:]+:/, '');
  return set.name === 'main' ? name : `${name} (${set.name})`;
}

export function findParts(root: string, { modules }: Recording): Part[] {
  const top = replayFolder(root);
  const parts = modules.flatMap((module) =>
    module.sourceSets.map((set): Part => {
      const shape = [
        module.name,
        set.name,
        set.outputs,
        set.compilations.map(({ language, output }) => [language, output]),
      ];
      const name = `${basename(module.folder)}-${set.name}`.replace(/[^\w-]/g, '_');
      return {
        set,
        module,
        folder: join(top, `${name}-${digest(JSON.stringify(shape)).slice(0, 8)}`),
        needs: [],
        runsWith: [],
      };
    }),
  );
  const byOutput = new Map(parts.flatMap((part) => part.set.outputs.map((output) => [output, part])));
  for (const part of parts) {
    const owners = (paths: readonly string[]): Part[] =>
      [...new Set(paths.flatMap((path) => byOutput.get(path) ?? []))].filter((other) => other !== part);
    const { compilations, runtimeClassPath } = part.set;
    const read = compilations.flatMap((call) => [...call.classPath, ...call.modulePath, ...(call.processorPath ?? [])]);
    const patched = compilations.flatMap(({ options }) => options.filter((word) => word.includes(part.module.folder)));
    const siblings = part.module.sourceSets.flatMap(({ outputs }) => outputs);
    part.needs = owners([...read, ...siblings.filter((output) => patched.some((word) => word.includes(output)))]);
    part.runsWith = owners(runtimeClassPath);
  }
  return parts;
}

/** The parts, and all that they are built or run with. Each comes after those that it needs. */
export function withDependencies(parts: readonly Part[]): Part[] {
  const all = new Set(parts);
  for (const part of all) for (const other of [...part.needs, ...part.runsWith]) all.add(other);
  const ordered: Part[] = [];
  const visit = (part: Part): void => {
    if (!all.delete(part)) return;
    part.needs.forEach(visit);
    ordered.push(part);
  };
  [...all].forEach(visit);
  return ordered;
}

/** Shine's own path for a path in one of the part's outputs. */
export function ownPath({ set, folder }: Part, path: string): string {
  const holders = set.outputs.filter((output) => isWithin(output, path));
  const [output = path] = holders.sort((a, b) => a.length - b.length);
  const name = holders.length ? String(set.outputs.indexOf(output)) : digest(path).slice(0, 8);
  return join(folder, 'output', name, relative(output, path));
}
