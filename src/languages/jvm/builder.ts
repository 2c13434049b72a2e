import { ShineError } from '../../base/errors.ts';
import { readTextFile } from '../../base/fs/text-file.ts';
import { withHooks } from '../../features/build/hooks.ts';
import type { Builder } from '../../features/build/language-api.ts';
import { joinClassPath } from './class-path.ts';
import { readIdeFile } from './ide-project.ts';
import { loadJavaCommand } from './java-command.ts';
import { findJdk } from './jdk.ts';
import { loadToolchain } from './load-toolchain.ts';
import { withSiblingSources } from './sibling-modules.ts';
import { readClassName } from './sources.ts';
import { parseFrames } from './stack-traces.ts';
import { testAt } from './test-names.ts';

/** Builds with javac, Maven or Gradle. The program is always started directly, so that it has the terminal to itself. */
export const builder = {
  async build(ctx, project, request) {
    const steps = await (await loadToolchain(project)).build(ctx, project, request);
    const ide = readIdeFile(project);
    if (!ide) return steps;
    const { home = '', env } = await findJdk(ctx, project);
    return withHooks(project, ide, steps, { release: request.release, env, variables: { CompilerPath: home } });
  },

  async launch(ctx, project, request) {
    const { jdk, java, jvmArgs, classPath, mainClass, folder } = await loadJavaCommand(ctx, project, request.main);
    const cwd = request.cwd ?? folder;
    const checks = request.release ? [] : ['-ea'];
    const argv = [java, ...checks, ...jvmArgs, '-cp', joinClassPath(classPath, cwd), mainClass, ...request.args];
    return { argv, cwd, env: jdk.env };
  },

  async test(ctx, project, only, _request) {
    const toolchain = await loadToolchain(project);
    if (!only) return toolchain.test(ctx, project);
    const className = /\.(java|groovy)$/.test(only.file) && readClassName(project, only.file);
    if (className) return toolchain.test(ctx, project, testAt(readTextFile(only.file).text, only.line, className));
    throw new ShineError(
      'no-tests',
      `${only.file} is no Java or Groovy source of ${project.name}. Name a file of tests.`,
    );
  },

  outputs: async (ctx, project) => (await loadToolchain(project)).outputs(ctx, project),
  inputNames: /\.(java|groovy|gradle|gradle\.kts)$|^(pom\.xml|gradle\.properties)$/,
  frames: (output, project) => parseFrames(output, withSiblingSources(project)),
  mainOf: readClassName,
} satisfies Builder;
