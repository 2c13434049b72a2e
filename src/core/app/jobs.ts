import type { Context } from './context.ts';
import { servePeers } from './peers.ts';

/** Long work that `stop` can end. */
export interface Job {
  /** Such as `build` or `run`. */
  kind: string;
  /** The project or repository that it works on. */
  root: string;
}

/** Each job, with the function that stops it and waits for its end. */
const running = new Map<Job, () => Promise<unknown>>();

/** Runs work under a signal of its own. An earlier job of the same kind and root is stopped first. */
export async function runJob<T>(ctx: Context, job: Job, work: (ctx: Context) => Promise<T>): Promise<T> {
  servePeers(ctx);
  const controller = new AbortController();
  const signal = AbortSignal.any([ctx.signal, controller.signal]);
  const done = stopJobs(({ kind, root }) => kind === job.kind && root === job.root).then(() => {
    signal.throwIfAborted();
    return work({ ...ctx, signal });
  });
  const entry = { kind: job.kind, root: job.root };
  running.set(entry, () => {
    controller.abort();
    return done.catch(() => {});
  });
  return done.finally(() => running.delete(entry));
}

/** Stops this process's jobs that match, waits until they have ended, and lists them. */
export async function stopJobs(matches: (job: Job) => boolean): Promise<Job[]> {
  const jobs = [...running.keys()].filter(matches);
  await Promise.all(jobs.map((job) => running.get(job)?.()));
  return jobs;
}
