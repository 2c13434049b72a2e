import { ShineError, Status } from '../../base/errors.ts';
import { joinWords } from '../../base/text/words.ts';
import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { runJob } from '../../core/app/jobs.ts';
import type { Arguments } from '../../core/commands/command.ts';
import { buildTarget, findTarget, type Target, usualRequest } from './build.ts';
import type { Launch, LaunchRequest } from './language-api.ts';
import { mainClass, parseEnvironment, readRunConfig, workingFolder } from './run-config.ts';
import type { BuildResult } from './steps.ts';

export interface RunResult extends BuildResult {
  /** The build succeeded, so the program was started. */
  built: boolean;
  /** The program's exit status, or 1 after a failed build. */
  status: number;
  summary: string;
}

export const notBuilt = (built: BuildResult): RunResult => ({
  ...built,
  built: false,
  status: Status.failed,
  summary: 'The build failed',
});

export function endingOf(name: string, status: number, stopped: boolean): string {
  return `${name} ${stopped ? 'was stopped' : status === 0 ? 'finished' : `ended with status ${status}`}`;
}

export type RunRequest = LaunchRequest & { env: Record<string, string> };

export async function run(origin: Context, args: Arguments): Promise<RunResult> {
  const target = await findTarget(origin);
  const { project, builder } = target;
  const request = await runRequest(target, args);
  const result = await runJob(target.ctx, { kind: 'run', root: project.root }, async (ctx): Promise<RunResult> => {
    const built = await buildTarget({ ...target, ctx }, request);
    if (!built.ok) return notBuilt(built);
    return start({ ...target, ctx }, await builder.launch(ctx, project, request), request, built);
  });
  await emit(target.ctx, 'RunDone', result);
  return result;
}

/** The remembered run settings, under those of the command line. */
export async function runRequest(target: Target, args: Arguments): Promise<RunRequest> {
  const { ctx, project } = target;
  const config = readRunConfig(ctx, project);
  if (args.has('file') && !ctx.cursor) {
    throw new ShineError('usage', '--file needs a source file open in Neovim. Name one with --main FILE instead.');
  }
  const main = args.has('file') ? ctx.file : args.value('main');
  const cwd = args.value('cwd');
  return {
    ...usualRequest(target, args.has('release')),
    ...(main && { main: await mainClass(ctx, project, main) }),
    args: args.params.length ? args.params : config.args,
    env: { ...config.env, ...parseEnvironment(args.values('env')) },
    cwd: cwd ? workingFolder(ctx.cwd, cwd) : config.cwd ? workingFolder(project.root, config.cwd) : undefined,
  };
}

async function start(
  { ctx, project, builder }: Target,
  launch: Launch,
  request: RunRequest,
  built: BuildResult,
): Promise<RunResult> {
  const { name, root } = project;
  if ('open' in launch) {
    const summary = await (await import('./viewer.ts')).view(ctx, launch.open);
    return { ...built, built: true, status: Status.done, summary };
  }
  const { status, tail } = await ctx.ui.terminal({
    argv: launch.argv,
    cwd: launch.cwd ?? request.cwd ?? root,
    env: { ...launch.env, ...request.env },
    signal: ctx.signal,
    title: `Run ${name}`,
    caption: joinWords([request.main ?? project.main ?? name, ...request.args]),
    root,
    watch: launch.announce ? { text: launch.announce, seen: (line) => ctx.ui.print(line) } : undefined,
  });
  const frames = status === 0 || ctx.signal.aborted ? [] : (builder.frames?.(tail, project) ?? []);
  if (frames.length)
    await ctx.ui.diagnostics({ id: `build ${root}`, title: `Run ${name}`, items: frames, quiet: true });

  return {
    ok: status === 0,
    built: true,
    status,
    summary: endingOf(name, status, ctx.signal.aborted) + (frames.length ? '. :cc goes to where it failed' : ''),
    commands: [...built.commands, [...launch.argv]],
    diagnostics: [...built.diagnostics, ...frames],
  };
}
