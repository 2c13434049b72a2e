// Finds the reactive scripts, and passes events on to them.
import { extname } from 'node:path';
import { Readable } from 'node:stream';
import { isWithin } from '../../../base/fs/paths.ts';
import { splitLines } from '../../../base/fs/text-file.ts';
import { log } from '../../../base/log.ts';
import { Queue } from '../../../base/queue.ts';
import { matchesWildcard } from '../../../base/text/wildcard.ts';
import type { Context } from '../../../core/app/context.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import { toLuaJson } from '../../../core/editor/lua-json.ts';
import { warnOnce } from '../../../core/editor/ui.ts';
import { allExtensions, type LayerExtension, languageExtensions, onlyTrusted, rootOf, strongest } from '../files.ts';
import { isNested } from '../nesting.ts';
import { probeEach } from '../probe-cache.ts';
import { type ScriptEvent, scriptEvent } from '../publish.ts';
import { quoteEvent } from '../quoting.ts';

type Words = readonly string[];

const SHUTDOWN_MS = 2000;

const services = () => import('./run.ts');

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

/** The host's part in an event that a terminal published. */
export async function relay(ctx: Context, words: readonly string[]): Promise<void> {
  ctx.ui.editor?.send('events.fire', 'Event', toLuaJson(scriptEvent(words)));
  await tellServices(ctx, words);
}

/** Tells reactive scripts alone, in OpenIDE's words, of something that Shine did. */
export async function announce(ctx: Context, words: readonly string[]): Promise<void> {
  await react(ctx, [words]);
}

export interface ReactiveScript extends LayerExtension {
  patterns: string[];
  /** It runs once and reads its events, in place of starting for each. */
  service: boolean;
  problem?: string;
}

const AS_SERVICE = 'run-as-service';

/** The reactive scripts that apply, one of each name: local ones, then enabled languages', then global ones. */
export async function reactiveScripts(ctx: Context, retry = false): Promise<ReactiveScript[]> {
  const plain = allExtensions(ctx, 'rscripts');
  const ofLanguages = languageExtensions(ctx, 'rscripts');
  const enabled = ofLanguages.length ? (await loadLanguages(ctx)).map(({ id }) => id.toLowerCase()) : [];
  const strongestFirst = onlyTrusted(ctx, [
    ...plain.filter(({ layer }) => layer.scope === 'local'),
    ...ofLanguages.filter(({ language }) => enabled.includes(language.toLowerCase())),
    ...plain.filter(({ layer }) => layer.scope === 'global'),
  ]);
  const scripts = strongest(strongestFirst);
  const call = (file: string) => ({ file, args: ['reactive-script-reacts-to'], probe: true });
  const files = scripts.map(({ file }) => file);
  const answers = files.length ? await probeEach(ctx, files, { topic: 'reacts-to', call, retry }) : [];
  return scripts.map((script, index) => {
    const { text = '', problem } = answers[index] ?? {};
    if (problem && !isNested(ctx)) warnOnce(ctx.ui, problem);
    const lines = splitLines(text).flatMap((line) => line.trim() || []);
    const patterns = lines.filter((line) => line !== AS_SERVICE);
    return { ...script, patterns, service: lines.includes(AS_SERVICE), problem };
  });
}

/** A pattern may leave out the quotes, as those in OpenIDE's own templates do. */
export function reactsTo({ patterns }: ReactiveScript, words: readonly string[]): boolean {
  const forms = [quoteEvent(words), words.join(' ')];
  return patterns.some((pattern) => forms.some((event) => matchesWildcard(pattern, event)));
}
