import { isWithin, realPath } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { type Job, stopJobs } from '../../core/app/jobs.ts';
import { askPeers } from '../../core/app/peers.ts';

/** Stops this process's work on the project or repository around the context's place. */
export function stopHere({ place }: Context): Promise<Job[]> {
  return stopJobs(({ root }) => isWithin(realPath(root), realPath(place)));
}

export async function stop(ctx: Context): Promise<{ stopped: Job[] }> {
  const here = (await Promise.all([stopHere(ctx), askPeers<Job[]>(ctx, 'stop', null)])).flat(2);
  return { stopped: here.length ? here : await stopJobs(() => true) };
}
