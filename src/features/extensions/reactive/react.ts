// Finds the reactive scripts, and passes events on to them.
import { Readable } from 'node:stream';
import { isWithin } from '../../../base/fs/paths.ts';
import { splitLines } from '../../../base/fs/text-file.ts';
import { log } from '../../../base/log.ts';
import { Queue } from '../../../base/queue.ts';
import { matchesWildcard } from '../../../base/text/wildcard.ts';
import type { Context } from '../../../core/app/context.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import { isSourceOf } from '../../../core/app/language.ts';
import { toLuaJson } from '../../../core/editor/lua-json.ts';
import { allExtensions, languageExtensions, onlyTrusted, rootOf, strongest } from '../files.ts';
import { probeEach } from '../probe-cache.ts';
import { scriptEvent } from '../publish.ts';
import { quoteEvent } from '../quoting.ts';

type Words = readonly string[];

const SHUTDOWN_MS = 2000;

const running = () => import('./run.ts');

/** The places where `codeengine started` was announced. */
const started = new Map<string, Context>();
const ending = new AbortController();
/** In the host, events wait their turn to be matched, so that a service gets them in order. */
const matching = new Queue();

/** Hears every event of Shine's. */
export async function onEvent(ctx: Context, name: string, data: unknown): Promise<void> {
  if (name === 'Event') return react(ctx, [(data as { words: Words }).words], true);
  if (name === 'FileSaved') return react(ctx, await savedEvents(ctx, data as { file: string; created: boolean }));
  const done = /^(Build|Run|Test)Done$/.exec(name)?.[1]?.toLowerCase();
  if (done) return react(ctx, [[done, 'done', (data as { ok: boolean }).ok ? 'succeeded' : 'failed']]);
  if (!ctx.ui.resident) return;
  if (name === 'ProjectOpened') return attach(ctx);
  if (name === 'TrustChanged') return (await running()).stopServices(({ isAllowed }) => !isAllowed());
  const isClosed = ({ root }: { root: string }): boolean => isWithin((data as { root: string }).root, root);
  if (name === 'ProjectClosed') return (await running()).stopServices(isClosed);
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
  await (await running()).stopServices();
}

/** A terminal command waits for the scripts to end; the host does not. `published` events also go to autocommands. */
async function react(ctx: Context, events: readonly Words[], published = false): Promise<void> {
  if (ctx.ui.resident) dispatch(untilShutdown(ctx), events).catch(log);
  else await dispatch(ctx, events, published);
}

/** The host's part in an event from a terminal, which has run the other scripts itself. */
export async function relay(ctx: Context, words: Words, published = false): Promise<void> {
  if (published) ctx.ui.editor?.send('events.fire', 'Event', toLuaJson(scriptEvent(words)));
  const scripts = (await reactiveScripts(ctx)).filter((script) => script.service && reactsTo(script, words));
  for (const script of scripts) (await running()).tellService(ctx, script, quoteEvent(words));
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
  const { runReactive, tellService } = await running();
  if (!script.service) return runReactive(ctx, script.file, [event]);
  if (ctx.ui.resident) return tellService(ctx, script, event);
  // With no host to stay in, a service lives for this one event.
  return runReactive(ctx, script.file, [], Readable.from([`${event}\nshutdown\n`]));
}

async function handOver(ctx: Context, method: string, words: Words): Promise<boolean> {
  const { callEditor } = await import('../../../core/editor/find-editor.ts');
  // An editor that is stuck must not fail the script.
  return (await callEditor(ctx, method, words).catch(log)) !== undefined;
}

async function savedEvents(ctx: Context, { file, created }: { file: string; created: boolean }): Promise<Words[]> {
  if ((await reactiveScripts(ctx)).length === 0) return [];
  const change = `filesystem-change-${created ? 'filecreated' : 'filechanged'}`;
  const isSource = (await loadLanguages(ctx)).some((language) => isSourceOf(language, file));
  return [
    ['file', 'saved', file],
    ['codemodel', `raw-${change}`, file],
    ...(isSource ? [['codemodel', change, file]] : []),
  ];
}

/** Tells reactive scripts alone, in OpenIDE's words, of something that Shine did. */
export const announce = (ctx: Context, words: Words): Promise<void> => react(ctx, [words]);

type ReactiveScript = Awaited<ReturnType<typeof reactiveScripts>>[number];

/** With this line among its patterns, a script runs once and reads its events, in place of starting for each. */
const AS_SERVICE = 'run-as-service';

/** The reactive scripts that apply, one of each name: local ones, then enabled languages', then global ones. */
export async function reactiveScripts(ctx: Context, retry = false) {
  const plain = allExtensions(ctx, 'rscripts');
  const ofLanguages = languageExtensions(ctx, 'rscripts');
  const enabled = ofLanguages.length ? (await loadLanguages(ctx)).map(({ id }) => id.toLowerCase()) : [];
  const strongestFirst = onlyTrusted(ctx, [
    ...plain.filter(({ layer }) => layer.scope === 'local'),
    ...ofLanguages.filter(({ language }) => enabled.includes(language.toLowerCase())),
    ...plain.filter(({ layer }) => layer.scope === 'global'),
  ]);
  const call = { args: ['reactive-script-reacts-to'], probe: true };
  const parse = (text: string): string[] => splitLines(text).flatMap((line) => line.trim() || []);
  const scripts = await probeEach(ctx, strongest(strongestFirst), { topic: 'reacts-to', call, retry, parse });
  return scripts.map(({ value: lines = [], ...script }) => {
    return { ...script, patterns: lines.filter((line) => line !== AS_SERVICE), service: lines.includes(AS_SERVICE) };
  });
}

/** A pattern may leave out the quotes, as those in OpenIDE's own templates do. */
function reactsTo({ patterns }: ReactiveScript, words: readonly string[]): boolean {
  const forms = [quoteEvent(words), words.join(' ')];
  return patterns.some((pattern) => forms.some((event) => matchesWildcard(pattern, event)));
}
