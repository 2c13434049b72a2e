import { type FSWatcher, watch as watchFolder } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { asShineError } from '../../base/errors.ts';
import { filesBelow, isVisible } from '../../base/fs/folders.ts';
import { isFolder, isWithin } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { runJob } from '../../core/app/jobs.ts';
import { sourceFolders } from '../project/locate.ts';
import { loadModules } from '../project/model.ts';
import { buildProject, mayWarm, usualRequest } from './build.ts';
import { type Buildable, findBuildable } from './buildable.ts';
import type { BuildResult } from './result.ts';

/** A save or a checkout is several changes; they make one build. */
const SETTLE_MS = 80;

/** Builds now and after every change, until stopped. Gives the last result. */
export async function watch(
  origin: Context,
  release: boolean,
  describe: (result: BuildResult) => string,
): Promise<BuildResult> {
  let target = await findBuildable(origin);
  const { root, file } = target.project;
  let last: BuildResult = { ok: false, commands: [], diagnostics: [], failure: 'stopped before the first result' };
  await runJob(target.ctx, { kind: 'watch', root }, async (ctx) => {
    while (!ctx.signal.aborted) {
      // Watching starts before the build, so that a change during it is not missed.
      const changed = await nextChange(target, ctx.signal);
      try {
        target = await findBuildable({ ...ctx, file }, { save: false });
        last = await buildProject(target, { ...usualRequest(target, release), warm: mayWarm(ctx) });
        ctx.ui.print(`${describe(last)}. Watching for changes`, last.ok ? 'info' : 'error');
      } catch (error) {
        const problem = asShineError(error);
        if (problem.code !== 'stopped') ctx.ui.print(problem.message, 'error');
      }
      await changed.promise;
      await sleep(SETTLE_MS);
    }
  });
  return last;
}

async function nextChange(
  { ctx, project, builder }: Buildable,
  signal: AbortSignal,
): Promise<{ promise: Promise<void> }> {
  const {
    files = [],
    folders = [],
    shared = [],
  } = await builder.outputs(ctx, project).catch(() => ({}) as Record<string, undefined>);
  // A broken build file is for the build to report.
  const modules = await loadModules(project).catch(() => []);
  const sources = [...sourceFolders(project), ...modules.flatMap((module) => module.sources)];
  const isOutput = (path: string): boolean =>
    [...files, ...folders, ...shared].some(
      (output) => isWithin(output, path) && !sources.some((source) => isWithin(output, source)),
    );
  const watched = new Set([project.root, ...sources]);
  const enter = (name: string, path: string): boolean => isVisible(name) && !isOutput(path) && !!watched.add(path);
  for (const source of sources) filesBelow(source, enter);
  const matters = (path: string): boolean =>
    path === project.file ||
    (!isOutput(path) &&
      (project.language.extensions.includes(extname(path)) || builder.inputNames?.test(basename(path)))) ||
    watched.has(path) ||
    (isFolder(path) && !isOutput(path) && sources.some((source) => source !== project.root && isWithin(source, path)));
  const promise = new Promise<void>((resolve) => {
    const watchers: FSWatcher[] = [];
    const finish = (): void => {
      for (const watcher of watchers) watcher.close();
      signal.removeEventListener('abort', finish);
      resolve();
    };
    for (const folder of [...watched].filter(isFolder)) {
      watchers.push(
        watchFolder(folder, (_event, name) => name && matters(join(folder, name)) && finish()).on('error', finish),
      );
    }
    signal.addEventListener('abort', finish);
    if (signal.aborted) finish();
  });
  return { promise };
}
