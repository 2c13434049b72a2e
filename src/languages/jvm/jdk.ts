import { dirname, join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { isFile, realPath, resolveTyped } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { executableIn, findTool } from '../../core/app/find-tool.ts';
import { IDE_OPTIONS } from '../../features/project/ide-file.ts';
import type { Project } from '../../features/project/language-api.ts';
import { readIdeFile } from './ide-project.ts';
import { JDK, JDK_8 } from './tools.ts';

export interface Jdk {
  /** Its feature release, such as 17. */
  major: number;
  java: string;
  javac: string;
  jar: string;
  /** Unknown when `javac` is a version manager's shim. */
  home?: string;
  /** What a JVM, Maven or Gradle needs in order to use this JDK. */
  env: Record<string, string>;
}

export const wantsJdk8 = (project: Pick<Project, 'file'>): boolean =>
  readIdeFile(project)?.value(IDE_OPTIONS, 'jdkType') === 'jdk-8';

/** The JDK for a project: the `java.jdk8` setting if its file asks for that and there is one, else the usual one. */
export async function findJdk(ctx: Context, project?: Pick<Project, 'file'>): Promise<Jdk> {
  const jdk8 = project && wantsJdk8(project) && ctx.settings.get(JDK_8);
  if (!jdk8) {
    const { path, version } = await findTool(ctx, JDK);
    return jdkFromJavac(path, Number.parseInt(version, 10));
  }
  const javac = executableIn(join(resolveTyped(ctx.config.root ?? ctx.cwd, jdk8), 'bin'), 'javac');
  if (javac) return jdkFromJavac(javac, 8);
  const message = `${ctx.settings.entry(JDK_8)?.origin}: ${JDK_8.key} is ${jdk8}, which has no bin/javac. Correct or remove it.`;
  throw new ShineError('tool-missing', message, undefined, JDK_8.key);
}

export function jdkFromJavac(javac: string, major: number): Jdk {
  const realHome = dirname(dirname(realPath(javac)));
  const home = isFile(join(realHome, 'release')) || major === 8 ? realHome : undefined;
  const bin = home ? join(home, 'bin') : dirname(javac);
  const beside = (program: string): string => executableIn(bin, program) ?? program;
  const env = { ...(home && { JAVA_HOME: home }), ...unicodeLocale() };
  return { major, javac, java: beside('java'), jar: beside('jar'), home, env };
}

/** In the C locale a JVM on Linux cannot open a path that is not ASCII, and prints such letters as `?`. */
function unicodeLocale(): Record<string, string> {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const isPlain = /^(C|POSIX|)$/.test(LC_ALL || LC_CTYPE || LANG || '');
  return process.platform === 'linux' && isPlain ? { LC_ALL: 'C.UTF-8' } : {};
}
