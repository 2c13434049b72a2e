// Holds compilers between builds, and ends those that are idle or whose project was closed.

import { isWithin } from '../../base/fs/paths.ts';
import { timerDelay } from '../../base/timers.ts';
import type { Context } from '../../core/app/context.ts';
import { openProjects } from '../project/open.ts';
import { IDLE_MINUTES } from './settings.ts';

interface WarmCompiler {
  stop(): Promise<void>;
}

const idle = new Map<string, { kind: string; root: string; compiler: WarmCompiler; timer: NodeJS.Timeout }>();

/** Takes a project's idle compiler of that kind. The caller must stop it, or give it back with `keepWarm`. */
export function takeWarm<T extends WarmCompiler>(kind: string, root: string): T | undefined {
  const entry = idle.get(`${kind} ${root}`);
  idle.delete(`${kind} ${root}`);
  clearTimeout(entry?.timer);
  return entry?.compiler as T | undefined;
}

export function keepWarm<T extends WarmCompiler>(ctx: Context, kind: string, root: string, compiler: T): void {
  void takeWarm(kind, root)?.stop();
  const timer = setTimeout(
    () => takeWarm(kind, root)?.stop(),
    timerDelay(ctx.settings.get(IDLE_MINUTES) * 60_000),
  ).unref();
  idle.set(`${kind} ${root}`, { kind, root, compiler, timer });
}

/** Ends the idle compilers of a project that was closed, or all. One that several modules share goes with the last. */
export async function stopWarm(root?: string): Promise<void> {
  const isUsed = (top: string): boolean => openProjects().some((project) => isWithin(top, project.root));
  const ending = [...idle.values()].filter(
    (entry) => root === undefined || entry.root === root || (isWithin(entry.root, root) && !isUsed(entry.root)),
  );
  await Promise.all(ending.map(({ kind, root }) => takeWarm(kind, root)?.stop()));
}
