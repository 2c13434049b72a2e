import { basename, dirname, join, resolve } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { isFile } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { findTool } from '../../core/app/find-tool.ts';
import type { Launch, RunRequest, Viewable } from '../../features/build/language-api.ts';
import type { Project } from '../../features/project/language-api.ts';
import { commonArguments, flagName, mainOf, targetOf } from './flags.ts';
import { HAXE, NEKO } from './tools.ts';

/** Runs the first build's output. `args` are that build's compiler arguments. */
export async function launchOutput(
  ctx: Context,
  project: Project,
  args: readonly string[],
  request: RunRequest,
): Promise<Launch | Viewable> {
  const target = targetOf(args);
  const output = resolve(project.root, target.output);
  const main = mainOf(args);
  if (!main || !target.name) {
    const missing = main ? 'target that Shine can run' : 'main class';
    const message = `${project.file} names no ${missing}. Set one in: ${ctx.ui.commandPrefix} project settings`;
    throw new ShineError('not-runnable', message);
  }
  const program = (...argv: string[]): Launch => ({ argv: [...argv, ...request.args] });
  const debug = args.some((word) => flagName(word) === 'debug');
  const named = (suffix: string): string => (main.split('.').at(-1) ?? main) + (debug ? suffix : '');
  const page = join(dirname(output), 'index.html');
  switch (target.name) {
    case 'interp': {
      const haxe = await findTool(ctx, HAXE);
      const paths = commonArguments(args).map((word, index, all) =>
        request.cwd && flagName(all[index - 1] ?? '') === 'cp' ? resolve(project.root, word) : word,
      );
      const root = request.cwd ? ['-cp', project.root] : [];
      return { ...program(haxe.path, ...paths, ...root, '--run', main), env: haxe.env };
    }
    case 'neko': {
      const neko = await findTool(ctx, NEKO);
      return { ...program(neko.path, output), env: neko.env };
    }
    case 'js':
      return isFile(page) ? { open: page } : program(process.execPath, '--enable-source-maps', output);
    case 'swf':
      return { open: isFile(page) ? page : output };
    case 'python':
      return program('python3', output);
    case 'php':
      return program('php', join(output, 'index.php'));
    case 'cpp':
      return program(join(output, named('-debug')));
    case 'cs':
      return program(...(process.platform === 'win32' ? [] : ['mono']), join(output, 'bin', `${named('-Debug')}.exe`));
    case 'java':
      return program('java', '-jar', join(output, `${named('-Debug')}.jar`));
    case 'jvm':
      return program('java', '-jar', output);
    case 'cppia':
      return program('haxelib', 'run', 'hxcpp', output);
    default:
      if (/\.c$/.test(output))
        throw new ShineError('not-runnable', `${basename(output)} is C source. Compile it with a C compiler.`);
      return program(target.name, output);
  }
}
