import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { runJob } from '../../core/app/jobs.ts';
import { countDiagnostics } from '../../core/editor/diagnostic.ts';
import { withBackgroundBuildLock, withBuildLock } from './build-lock.ts';
import { type Buildable, findBuildable, requireFolder } from './buildable.ts';
import { recordBuiltFiles } from './built-files.ts';
import type { BuildRequest, Step } from './language-api.ts';
import { announceResult, type BuildResult } from './result.ts';
import { readRunConfig } from './run-config.ts';
import { IDLE_MINUTES } from './settings.ts';
import { runSteps } from './steps.ts';

export const mayWarm = ({ settings }: Context): boolean => settings.get(IDLE_MINUTES) > 0;

/** The request for a build with no options but `--release`. */
export function usualRequest({ ctx, project }: Buildable, release: boolean): BuildRequest {
  return { release, main: readRunConfig(ctx, project).main ?? undefined, warm: ctx.ui.resident && mayWarm(ctx) };
}

export async function buildCommand(ctx: Context, release: boolean): Promise<BuildResult> {
  const buildable = await findBuildable(ctx);
  return buildProject(buildable, usualRequest(buildable, release));
}

export async function dryRun(origin: Context, release: boolean): Promise<BuildResult> {
  const buildable = await findBuildable(origin, { save: false });
  const steps = await buildable.builder.build(buildable.ctx, buildable.project, {
    ...usualRequest(buildable, release),
    warm: false,
  });
  return { ok: true, commands: steps.map(({ argv }) => [...argv]), diagnostics: [], dryRun: true };
}

/** Builds, shows the diagnostics and fires `BuildDone`. */
export async function buildProject(buildable: Buildable, request: BuildRequest): Promise<BuildResult> {
  const { builder, project } = buildable;
  const result = await runAsBuild(buildable, 'Build', (ctx) => builder.build(ctx, project, request));
  announceResult(project.root, result);
  await emit(buildable.ctx, 'BuildDone', result);
  return result;
}

/** Compiles without being asked, for a server's diagnostics. It shows nothing, and gives way to the user's builds. */
export function compileInBackground({ ctx, project, builder }: Buildable): Promise<BuildResult> {
  return withBackgroundBuildLock(ctx, project.root, async (ctx) => {
    requireFolder(project);
    const steps = await builder.build(ctx, project, { release: false, warm: false, compileOnly: true });
    // A project's own commands may copy or deploy things, which saving a file must not set off.
    const compiling = steps.filter(({ hook }) => !hook);
    return recordBuiltFiles({ ctx, project, builder }, () => runSteps(ctx, project, compiling));
  });
}

/** Runs steps as the project's only build. It replaces a build of this process, and waits for one of another process. */
export function runAsBuild(
  buildable: Buildable,
  what: string,
  plan: (ctx: Context) => Promise<readonly Step[]>,
): Promise<BuildResult> {
  const { project } = buildable;
  const title = `${what} ${project.name}`;
  return runJob(buildable.ctx, { kind: 'build', root: project.root }, async (ctx) => {
    const progress = ctx.ui.progress(title);
    let waited = false;
    try {
      const work = async (): Promise<BuildResult> => {
        if (waited) progress.report('running');
        requireFolder(project);
        const steps = await plan(ctx);
        ctx.ui.beginOutput(title, project.root);
        return recordBuiltFiles({ ...buildable, ctx }, () => runSteps(ctx, project, steps));
      };
      const onWait = (): void => {
        waited = true;
        progress.report("waiting for another build, or the server's setup");
      };
      const result = await withBuildLock(project.root, work, { signal: ctx.signal, onWait });
      await ctx.ui.diagnostics({ id: `build ${project.root}`, title, items: result.diagnostics });
      progress.end(
        countDiagnostics(result.diagnostics) || `${what.toLowerCase()} ${result.ok ? 'ok' : 'failed'}`,
        result.ok,
      );
      return result;
    } catch (error) {
      progress.end(undefined, false);
      throw error;
    }
  });
}
