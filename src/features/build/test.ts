import { ShineError } from '../../base/errors.ts';
import { isFile, resolveTyped } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import type { Arguments } from '../../core/commands/command.ts';
import type { Position } from '../../core/editor/diagnostic.ts';
import { runAsBuild, usualRequest, withReason } from './build.ts';
import { findBuildable } from './buildable.ts';
import type { BuildResult } from './result.ts';

export async function test(origin: Context, args: Arguments): Promise<BuildResult> {
  const only = parseTestPlace(origin, args);
  const buildable = await findBuildable(only ? { ...origin, file: only.file } : origin);
  const { project, builder } = buildable;
  const request = usualRequest(buildable, { full: args.has('full'), config: args.value('config') });
  const tested = await runAsBuild(buildable, 'Test', async (ctx) => {
    if (builder.test) return builder.test(ctx, project, only, request);
    throw new ShineError('no-tests', `${project.language.name} has no test command. A script named test can add one.`);
  });
  const result = withReason(buildable.ctx, request, tested);
  await emit(buildable.ctx, 'TestDone', result);
  return result;
}

/** The place whose test should run. A file without a line becomes line 1, which selects all its tests. */
function parseTestPlace({ file, cursor, cwd }: Context, args: Arguments): (Position & { file: string }) | undefined {
  const [typed] = args.params;
  if (typed !== undefined) {
    const [, name = typed, line = '1'] = /^(.*):(\d+)$/s.exec(typed) ?? [];
    const path = resolveTyped(cwd, name);
    if (!isFile(path)) throw new ShineError('no-file', `${path} does not exist. Name a file of tests.`);
    return { file: path, line: Number(line), column: 1 };
  }
  if (!args.has('nearest')) return undefined;
  if (file && cursor) return { file, ...cursor };
  throw new ShineError('usage', '--nearest needs a test open in Neovim. Name one as FILE:LINE instead.');
}
