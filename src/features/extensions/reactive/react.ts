// Passes events on to reactive scripts.

import { extname } from 'node:path';
import { Readable } from 'node:stream';
import { isWithin } from '../../../base/fs/paths.ts';
import { log } from '../../../base/log.ts';
import { Queue } from '../../../base/queue.ts';
import type { Context } from '../../../core/app/context.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import { rootOf } from '../files.ts';
import type { ScriptEvent } from '../publish.ts';
import { quoteEvent } from '../quoting.ts';
import { type ReactiveScript, reactiveScripts, reactsTo } from './find.ts';

type Words = readonly string[];

const SHUTDOWN_MS = 2000;

const services = () => import('./services.ts');

/** The places where `codeengine started` was announced. */
const started = new Map<string, Context>();
const ending = new AbortController();
/** In the host, events wait their turn to be matched, so that a service gets them in order. */
const matching = new Queue();

/** Hears every event of Shine's. */
export async function onEvent(ctx: Context, name: string, data: unknown): Promise<void> {
  if (name === 'Event') return react(ctx, [(data as ScriptEvent).words], true);
  if (name === 'FileSaved') return react(ctx, await savedEvents(ctx, data as { file: string; created: boolean }));
  if (name === 'ProjectOpened' && ctx.ui.resident) return attach(ctx);
  if (name === 'TrustChanged' && ctx.ui.resident) return (await services()).stopUntrustedServices();
  if (name === 'ProjectClosed' && ctx.ui.resident) {
    return (await services()).stopServices((root) => isWithin((data as { root: string }).root, root));
  }
  const done = /^(Build|Run|Test)Done$/.exec(name)?.[1]?.toLowerCase();
  if (done) return react(ctx, [[done, 'done', (data as { ok: boolean }).ok ? 'succeeded' : 'failed']]);
}

export async function attach(ctx: Context): Promise<void> {
  if (started.has(rootOf(ctx))) return;
  started.set(rootOf(ctx), ctx);
  await react(ctx, [['codeengine', 'started']]);
}

export async function shutDown(): Promise<void> {
  const timer = setTimeout(() => ending.abort(), SHUTDOWN_MS);
  await Promise.all([...started.values()].map((ctx) => dispatch(untilShutdown(ctx), [['codeengine', 'stopped']])));
  clearTimeout(timer);
  ending.abort();
  await (await services()).stopServices();
}

/** A terminal command waits for the scripts to end; the host does not. `published` events also go to autocommands. */
export async function react(ctx: Context, events: readonly Words[], published = false): Promise<void> {
  if (ctx.ui.resident) dispatch(untilShutdown(ctx), events).catch(log);
  else await dispatch(ctx, events, published);
}

/** The host's part in an event from a terminal, which has run the other scripts itself. */
export async function tellServices(ctx: Context, words: Words): Promise<void> {
  const scripts = (await reactiveScripts(ctx)).filter((script) => script.service && reactsTo(script, words));
  for (const script of scripts) (await services()).tellService(ctx, script, quoteEvent(words));
}

/** A reaction outlasts the command that caused it. */
const untilShutdown = (ctx: Context): Context => ({ ...ctx, signal: ending.signal });

async function dispatch(ctx: Context, events: readonly Words[], published = false): Promise<void> {
  const scripts = await matching.add(() => reactiveScripts(ctx));
  const runs = events.map(async (words) => {
    const event = quoteEvent(words);
    const reacting = scripts.filter((script) => reactsTo(script, words));
    const forHost = !ctx.ui.resident && (published || reacting.some(({ service }) => service));
    const handedOver = forHost && (await handOver(ctx, published ? 'event.publish' : 'event.announce', words));
    await Promise.all(reacting.map((script) => (script.service && handedOver) || deliver(ctx, script, event)));
  });
  await Promise.all(runs);
}

async function deliver(ctx: Context, script: ReactiveScript, event: string): Promise<void> {
  if (script.service && ctx.ui.resident) return (await services()).tellService(ctx, script, event);
  // With no host to stay in, a service lives for this one event.
  const given = script.service ? { events: Readable.from([`${event}\nshutdown\n`]) } : { event };
  await (await import('./run.ts')).runReactive(ctx, script.file, given);
}

async function handOver(ctx: Context, method: string, words: Words): Promise<boolean> {
  const { callEditor } = await import('../../../core/editor/find-editor.ts');
  // An editor that is stuck must not fail the script.
  return (await callEditor(ctx, method, words).catch(log)) !== undefined;
}

async function savedEvents(ctx: Context, { file, created }: { file: string; created: boolean }): Promise<Words[]> {
  if ((await reactiveScripts(ctx)).length === 0) return [];
  const change = `filesystem-change-${created ? 'filecreated' : 'filechanged'}`;
  const isSource = (await loadLanguages(ctx)).some(({ extensions }) => extensions.includes(extname(file)));
  return [
    ['file', 'saved', file],
    ['codemodel', `raw-${change}`, file],
    ...(isSource ? [['codemodel', change, file]] : []),
  ];
}
