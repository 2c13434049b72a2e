import { extname } from 'node:path';
import { isWithin, shortPath } from '../../base/fs/paths.ts';
import { sourceFolders } from './locate.ts';

export const isQualifiedName = (name: string): boolean =>
  /^[\p{L}_$][\p{L}\p{N}_$]*(\.[\p{L}_$][\p{L}\p{N}_$]*)*$/u.test(name);

/** The dotted name of a source file, by its place below the nearest source folder. */
export function classNameOf(project: { root: string; sources: readonly string[] }, file: string): string | undefined {
  const [folder] = sourceFolders(project)
    .filter((source) => isWithin(source, file))
    .sort((a, b) => b.length - a.length);
  return folder && shortPath(folder, file.slice(0, file.length - extname(file).length)).replaceAll('/', '.');
}
