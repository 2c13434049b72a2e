// Reactive scripts that stay, and read their events from standard input.
import { PassThrough } from 'node:stream';
import type { Context } from '../../../core/app/context.ts';
import { mayRunLocal, readStamp, rootOf } from '../files.ts';
import type { ReactiveScript } from './find.ts';
import { runReactive } from './run.ts';

interface Service {
  ctx: Context;
  script: ReactiveScript;
  stamp: string;
  events: PassThrough;
  stop(): Promise<void>;
}

const SHUTDOWN_MS = 2000;
const MAX_UNREAD_BYTES = 1 << 20;

const services = new Set<Service>();

/** Gives a service an event. It starts first if it does not run, and anew if it has changed. */
export function tellService(ctx: Context, script: ReactiveScript, event: string): void {
  const stamp = readStamp(script.file);
  const running = [...services].find((it) => it.script.file === script.file && rootOf(it.ctx) === rootOf(ctx));
  if (running && running.stamp !== stamp) void running.stop();
  const { events } = running?.stamp === stamp ? running : startService(ctx, script, stamp);
  if (events.writableLength < MAX_UNREAD_BYTES) events.write(`${event}\n`);
}

export async function stopServices(matches: (root: string) => boolean = () => true): Promise<void> {
  await Promise.all([...services].map((service) => matches(rootOf(service.ctx)) && service.stop()));
}

export function stopUntrustedServices(): void {
  for (const { ctx, script, stop } of services) if (script.layer.scope === 'local' && !mayRunLocal(ctx)) void stop();
}

function startService(ctx: Context, script: ReactiveScript, stamp: string): Service {
  const events = new PassThrough();
  const ending = new AbortController();
  const own = { ...ctx, signal: ending.signal };
  const done = runReactive(own, script.file, { events }).finally(() => services.delete(service));
  const service: Service = {
    ctx,
    script,
    stamp,
    events,
    async stop() {
      if (services.delete(service)) events.end('shutdown\n');
      const timer = setTimeout(() => ending.abort(), SHUTDOWN_MS);
      await done;
      clearTimeout(timer);
    },
  };
  services.add(service);
  return service;
}
