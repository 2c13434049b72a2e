// Runs reactive scripts: once for an event, or as services, which stay and read their events from standard input.
import { PassThrough, type Readable } from 'node:stream';
import { asShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { profilesOf } from '../call.ts';
import { type LayerExtension, mayRunLocal, readStamp, rootOf } from '../files.ts';
import { runProtocol } from '../protocol/run-script.ts';

/** Runs a reactive script for one `event`, or with none, as a service for those in `input`. It shows a failure. */
export async function runReactive(ctx: Context, file: string, event: string[], input?: Readable): Promise<void> {
  const [global, local] = profilesOf(ctx);
  const variables = { event, 'global-profile': [global], 'local-profile': [local] };
  try {
    await runProtocol(ctx, { file, args: [...event, global, local], variables }, { role: 'reactive', input });
  } catch (error) {
    if (!ctx.signal.aborted) ctx.ui.print(asShineError(error, file).message, 'error');
  }
}

type Service = ReturnType<typeof startService>;

const SHUTDOWN_MS = 2000;
const MAX_UNREAD_BYTES = 1 << 20;

const services = new Set<Service>();

/** Gives a service an event. It starts first if it does not run, and anew if it has changed. */
export function tellService(ctx: Context, script: LayerExtension, event: string): void {
  const stamp = readStamp(script.file);
  const running = [...services].find((it) => it.file === script.file && it.root === rootOf(ctx));
  if (running && running.stamp !== stamp) void running.stop();
  const { events } = running?.stamp === stamp ? running : startService(ctx, script, stamp);
  if (events.writableLength < MAX_UNREAD_BYTES) events.write(`${event}\n`);
}

export async function stopServices(matches: (service: Service) => boolean = () => true): Promise<void> {
  await Promise.all([...services].filter(matches).map((service) => service.stop()));
}

function startService(ctx: Context, { file, layer }: LayerExtension, stamp: string) {
  const events = new PassThrough();
  const ending = new AbortController();
  const done = runReactive({ ...ctx, signal: ending.signal }, file, [], events);
  const isAllowed = (): boolean => layer.scope === 'global' || mayRunLocal(ctx);
  const stop = async (): Promise<void> => {
    if (services.delete(service)) events.end('shutdown\n');
    const timer = setTimeout(() => ending.abort(), SHUTDOWN_MS);
    await done;
    clearTimeout(timer);
  };
  const service = { file, root: rootOf(ctx), stamp, events, isAllowed, stop };
  services.add(service);
  void done.finally(() => services.delete(service));
  return service;
}
