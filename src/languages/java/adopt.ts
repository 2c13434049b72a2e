import { basename } from 'node:path';
import { BUILD_OPTIONS, CLASS_PATHS, IdeFile } from '../../features/project/ide-file.ts';
import { inferLayout } from '../../features/project/infer-layout.ts';
import { hasMain } from '../jvm/main-methods.ts';

/** A plain javac project around existing sources. */
export function adopt(root: string, files: readonly string[]): { name: string; text: string } {
  const { sources, main } = inferLayout(root, files, hasMain);
  const name = `${basename(root)}.javaproj`;
  const ide = IdeFile.create(name).withPaths(CLASS_PATHS, sources);
  return { name, text: ide.withValue(BUILD_OPTIONS, 'mainclass', main ?? '').text };
}
