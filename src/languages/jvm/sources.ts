// Maps a JVM project's source files to class names, and back.
import { basename, extname, join, resolve } from 'node:path';
import { filesBelow } from '../../base/fs/folders.ts';
import { isFile, isFolder, isWithin } from '../../base/fs/paths.ts';
import { readTextFile } from '../../base/fs/text-file.ts';
import { classNameOf } from '../../features/project/class-name.ts';
import type { Project } from '../../features/project/language-api.ts';
import { sourceFolders } from '../../features/project/locate.ts';
import { codeOf } from './source-text.ts';

type Sources = Pick<Project, 'root' | 'sources'>;

const SUFFIXES = ['.java', '.groovy'];

export const isSource = (file: string): boolean => SUFFIXES.includes(extname(file));

/** The folders of tests that exist, by the usual layouts, in the project and in each of its modules. */
export function testFolders(project: Sources): string[] {
  const modules = sourceFolders(project).flatMap((folder) => /^(.*)[\\/]src[\\/]main[\\/]\w+$/.exec(folder)?.[1] ?? []);
  const names = [
    'src/test/java',
    'src/test/groovy',
    'src/integration-test/groovy',
    'src/integrationTest/java',
    'test',
    'tests',
  ];
  return [...new Set([project.root, ...modules])]
    .flatMap((top) => names.map((name) => join(top, name)))
    .filter(isFolder);
}

/** Every folder that holds the project's own code. */
export const codeFolders = (project: Sources): string[] => [
  ...new Set([...sourceFolders(project), ...testFolders(project)]),
];

const packageIn = (code: string): string => /^[ \t]*package\s+([\p{L}\p{N}_$.]+)/mu.exec(code)?.[1] ?? '';

const readCode = (file: string): string => codeOf(readTextFile(file).text);

export const readPackage = (file: string): string => packageIn(readCode(file));

/** A file's `package` statement counts, as the compilers do not insist that folders mirror it. */
export function readClassName(project: Sources, file: string): string | undefined {
  if (!isFile(file)) return undefined;
  if (!isWithin(project.root, file) && !classNameOf(project, file)) return undefined;
  return [readPackage(file), basename(file, extname(file))].filter(Boolean).join('.');
}

/** The file of that name that belongs to a package. */
export function findSourceFile(folders: readonly string[], packageName: string, name: string): string | undefined {
  return (
    folders.map((folder) => resolve(folder, ...packageName.split('.'), name)).find(isFile) ??
    folders.map((folder) => join(folder, name)).find((file) => isFile(file) && readPackage(file) === packageName)
  );
}

export function findClassSource(project: Sources, className: string): string | undefined {
  const parts = className.split('.');
  const name = parts.pop()?.replace(/(?<=.)\$.*/, '');
  const folders = codeFolders(project);
  return SUFFIXES.map((suffix) => findSourceFile(folders, parts.join('.'), name + suffix)).find(Boolean);
}

export function hasMain(file: string): boolean {
  return /\b(?:void|static|def)\s+main\s*\(/.test(readCode(file));
}

/** The classes that can be run. It reads every source file, so it is for when no build file names one. */
export function findMainClasses(project: Sources, folders = sourceFolders(project)): string[] {
  const files = folders.flatMap((folder) => filesBelow(folder)).filter(isSource);
  return [...new Set(files.filter(hasMain).flatMap((file) => readClassName(project, file) ?? []))];
}
