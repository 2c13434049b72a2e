// Runs reactive scripts: once for an event, or as services, which stay and read their events from standard input.
import { PassThrough, type Readable } from 'node:stream';
import { asShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { profilesOf } from '../call.ts';
import { type LayerExtension, mayRunLocal, readStamp, rootOf } from '../files.ts';
import { runProtocol } from '../protocol/run-script.ts';

/** Runs a reactive script for one event, or as a service for a stream of them. A failure is shown, not thrown. */
export async function runReactive(
  ctx: Context,
  file: string,
  given: { event?: string; events?: Readable },
): Promise<void> {
  const [global, local] = profilesOf(ctx);
  const event = given.event === undefined ? [] : [given.event];
  const variables = { event, 'global-profile': [global], 'local-profile': [local] };
  try {
    await runProtocol(
      ctx,
      { file, args: [...event, global, local], variables },
      { role: 'reactive', input: given.events },
    );
  } catch (error) {
    if (!ctx.signal.aborted) ctx.ui.print(asShineError(error, file).message, 'error');
  }
}

interface Service {
  ctx: Context;
  script: LayerExtension;
  stamp: string;
  events: PassThrough;
  stop(): Promise<void>;
}

const SHUTDOWN_MS = 2000;
const MAX_UNREAD_BYTES = 1 << 20;

const services = new Set<Service>();

/** Gives a service an event. It starts first if it does not run, and anew if it has changed. */
export function tellService(ctx: Context, script: LayerExtension, event: string): void {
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

function startService(ctx: Context, script: LayerExtension, stamp: string): Service {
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
