// Starts a project's programs. Build steps, tests, runs and debug sessions all come through here.
import type { Program } from '../../base/process/process.ts';
import type { Context } from '../../core/app/context.ts';
import type { TerminalRequest, TerminalResult } from '../../core/editor/ui.ts';
import type { Project } from '../project/language-api.ts';
import type { Launch, RunSettings } from './language-api.ts';

/**
 * Gives a launch its folder, its environment and its lifetime: it ends when the context's signal fires.
 * Only a run or a debug session has `settings`. The builder has already put the run's arguments in `argv`.
 */
export function toProgram(
  { signal }: Pick<Context, 'signal'>,
  project: Project,
  launch: Launch,
  settings?: RunSettings,
): Program {
  const cwd = launch.cwd ?? settings?.cwd ?? project.root;
  return { argv: launch.argv, cwd, env: { ...launch.env, ...settings?.env }, signal };
}

/** Runs a launch in the user's terminal, until it ends. */
export function runInTerminal(
  ctx: Context,
  project: Project,
  launch: Launch,
  settings: RunSettings,
  look: Pick<TerminalRequest, 'title' | 'caption'>,
): Promise<TerminalResult> {
  const { announce } = launch;
  return ctx.ui.terminal({ ...toProgram(ctx, project, launch, settings), ...look, root: project.root, announce });
}
