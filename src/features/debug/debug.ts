import { ShineError } from '../../base/errors.ts';
import { joinWords } from '../../base/text/words.ts';
import type { Context } from '../../core/app/context.ts';
import type { Arguments } from '../../core/commands/command.ts';
import { type Buildable, findBuildable } from '../build/buildable.ts';
import type { RunRequest } from '../build/language-api.ts';
import { buildAndRun, type RunResult, readRunRequest } from '../build/run.ts';
import { openConsole, openPrompt } from './console.ts';
import type { DebugPlan } from './language-api.ts';
import { type Ending, runSession } from './session.ts';

export async function debug(origin: Context, args: Arguments): Promise<RunResult> {
  if (args.has('console') && args.has('listen'))
    throw new ShineError('usage', '--console and --listen exclude each other. Give one of them.');
  const target = await findBuildable(origin);
  const { language, file } = target.project;
  const planFor = await language.debug?.();
  if (!planFor) {
    const instead = `${origin.ui.commandPrefix} run`;
    throw new ShineError('no-debugger', `${file}: ${language.name} has no debugger. Use: ${instead}`);
  }
  const request = await readRunRequest(target, args);
  return buildAndRun(target, request, async (job) => open(job, await planFor(job, request), request, args));
}

/** Picks who drives the program: a client of the debug protocol, or the user in a terminal. */
async function open(target: Buildable, plan: DebugPlan, request: RunRequest, args: Arguments): Promise<Ending> {
  const { ctx, project } = target;
  const { editor } = ctx.ui;
  if (args.has('listen')) {
    const announce = (socket: string): void => ctx.ui.print(`Waiting for a debug client on ${socket}`);
    return runSession(target, plan, request, async (socket) => announce(socket));
  }
  if (editor && !args.has('console') && (await editor.call('debug.has_client'))) {
    const again = { line: joinWords(wordsOf(request, args)), file: project.file };
    return runSession(target, plan, request, async (socket) => {
      await editor.call('debug.start', socket, project.name, again);
      ctx.ui.print(`Debugging ${project.name} in nvim-dap`);
    });
  }
  if (plan.console) return openConsole(target, await plan.console(), request);
  return openPrompt(target, plan, request);
}

/** The command that repeats this one from any buffer, for nvim-dap's restart. */
function wordsOf({ main, cwd }: RunRequest, args: Arguments): string[] {
  return [
    'debug',
    ...(main && (args.has('main') || args.has('file')) ? [`--main=${main}`] : []),
    ...(args.has('cwd') ? [`--cwd=${cwd}`] : []),
    ...args.values('env').map((pair) => `--env=${pair}`),
    '--',
    ...args.params,
  ];
}
