import { ShineError } from '../../base/errors.ts';
import { isWithin } from '../../base/fs/paths.ts';
import { type Context, createContext } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { runJob } from '../../core/app/jobs.ts';
import { countDiagnostics } from '../../core/editor/diagnostic.ts';
import { requireProject } from '../project/find.ts';
import type { Project } from '../project/language-api.ts';
import { sourceFolders } from '../project/locate.ts';
import { takeTurn } from './build-lock.ts';
import { projectToBuild } from './buildable.ts';
import { recordBuiltFiles } from './built-files.ts';
import type { Builder, BuildRequest, Step } from './language-api.ts';
import { announceGoodBuild } from './result.ts';
import { readRunConfig } from './run-config.ts';
import { IDLE_MINUTES } from './settings.ts';
import { type BuildResult, runSteps } from './steps.ts';

/** A project with its builder, and the context at its root. */
export interface Target {
  ctx: Context;
  project: Project;
  builder: Builder;
}

/** Finds the project to build. Its changed buffers are saved first, as one of them may be the project file. */
export async function findTarget(ctx: Context, { save = true } = {}): Promise<Target> {
  let project = await projectToBuild(ctx);
  if (save && ctx.ui.editor) {
    await ctx.ui.save([project.root, ...sourceFolders(project)]);
    if (project.language.project) project = await requireProject(ctx, { path: project.file });
  }
  const builder = await project.language.build?.();
  if (!builder) throw new ShineError('no-builder', `${project.file}: ${project.language.name} has no build command.`);
  const more = save && ctx.ui.editor ? builder.inputs?.(project).folders : undefined;
  if (more?.some((folder) => !isWithin(project.root, folder))) await ctx.ui.save([...more]);
  const elsewhere = ctx.file === undefined || !isWithin(project.root, ctx.file);
  return { ctx: elsewhere ? createContext({ ...ctx, file: project.root, cursor: undefined }) : ctx, project, builder };
}

export const mayWarm = ({ settings }: Context): boolean => settings.get(IDLE_MINUTES) > 0;

/** What a build of this project is, unless the command says otherwise. */
export function usualRequest({ ctx, project }: Target, release: boolean): BuildRequest {
  return { release, main: readRunConfig(ctx, project).main ?? undefined, warm: ctx.ui.resident && mayWarm(ctx) };
}

export async function buildCommand(ctx: Context, release: boolean): Promise<BuildResult> {
  const target = await findTarget(ctx);
  return buildTarget(target, usualRequest(target, release));
}

export async function dryRun(origin: Context, release: boolean): Promise<BuildResult> {
  const target = await findTarget(origin, { save: false });
  const steps = await target.builder.build(target.ctx, target.project, {
    ...usualRequest(target, release),
    warm: false,
  });
  return { ok: true, commands: steps.map(({ argv }) => [...argv]), diagnostics: [], dryRun: true };
}

/** Builds, shows the findings and fires `BuildDone`. */
export async function buildTarget(target: Target, request: BuildRequest): Promise<BuildResult> {
  const { builder, project } = target;
  const result = await perform(target, 'Build', (ctx) => builder.build(ctx, project, request));
  if (result.ok) announceGoodBuild(project.root);
  await emit(target.ctx, 'BuildDone', result);
  return result;
}

/** Runs steps as the project's one build: it replaces an earlier one of this process, and waits for another process's. */
export function perform(
  target: Target,
  what: string,
  plan: (ctx: Context) => Promise<readonly Step[]>,
): Promise<BuildResult> {
  const { project } = target;
  const title = `${what} ${project.name}`;
  return runJob(target.ctx, { kind: 'build', root: project.root }, async (ctx) => {
    const progress = ctx.ui.progress(title);
    let waited = false;
    try {
      const work = async (): Promise<BuildResult> => {
        if (waited) progress.report('running');
        const steps = await plan(ctx);
        ctx.ui.beginOutput(title, project.root);
        return recordBuiltFiles({ ...target, ctx }, () => runSteps(ctx, project, steps));
      };
      const onWait = (): void => {
        waited = true;
        progress.report("waiting for another build, or the server's setup");
      };
      const result = await takeTurn(project.root, work, { signal: ctx.signal, onWait });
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
