import { readTextFile } from '../../base/fs/text-file.ts';
import { inferLayout } from '../../features/project/infer-layout.ts';
import { codeOf } from '../jvm/source-text.ts';
import { hasMain } from '../jvm/sources.ts';

const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`;

/** A file that declares no type is a script, which Groovy gives a main method. */
const canRun = (file: string): boolean =>
  hasMain(file) || !/\b(class|interface|enum|trait|record)\s+\p{L}/u.test(codeOf(readTextFile(file).text));

/** A Gradle build around existing sources. It uses the Groovy that Gradle brings, so it needs no download. */
export function adopt(root: string, files: readonly string[]): { name: string; text: string } {
  const { sources, main } = inferLayout(root, files, canRun);
  const lines = [
    'plugins {',
    "    id 'groovy'",
    "    id 'application'",
    '}',
    '',
    'dependencies {',
    '    implementation localGroovy()',
    '}',
    '',
    `sourceSets.main.groovy.srcDirs = [${sources.map(quoted).join(', ')}]`,
    ...(main ? ['', 'application {', `    mainClass = ${quoted(main)}`, '}'] : []),
  ];
  return { name: 'build.gradle', text: `${lines.join('\n')}\n` };
}
