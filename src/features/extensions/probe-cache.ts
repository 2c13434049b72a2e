// What extensions say about themselves, kept until they change: definitions, event patterns, file types.
import { sep } from 'node:path';
import * as v from 'valibot';
import { asShineError } from '../../base/errors.ts';
import { userPath } from '../../base/locations.ts';
import { shortHash } from '../../base/text/hash.ts';
import type { Context } from '../../core/app/context.ts';
import { readStored, type StoredFormat, writeCache } from '../../core/config/store.ts';
import { warnOnce } from '../../core/editor/ui.ts';
import type { Call } from './call.ts';
import { type Extension, readStamp } from './files.ts';
import { isNested } from './nesting.ts';
import { INTERPRETERS } from './settings.ts';

export interface Probe<Value> {
  /** Names the cache. */
  topic: string;
  call: Omit<Call, 'file'>;
  /** Turns what the extension printed into the JSON object or list to keep. It may refuse it by throwing. */
  parse(printed: string, file: string): Value | Promise<Value>;
  /** Asks again where the last try failed, without waiting for a change. */
  retry?: boolean;
}

/** The parsed answer, or why there is none. A problem names the file. */
export interface Answer<Value> {
  value?: Value;
  problem?: string;
}

interface Entry extends Answer<unknown> {
  stamp: string;
  /** A failure may come from a busy machine or a missing library, so it is not kept for ever. */
  expires?: number;
}

/** By the extension's path. */
type Entries = Record<string, Entry>;

const FORMAT: StoredFormat<{ entries: Entries }> = {
  version: 2,
  schema: v.object({ entries: v.record(v.string(), v.object({ value: v.optional(v.object({})) })) }),
};
const AT_ONCE = 6;
const FAILURE_KEPT_MS = 10 * 60_000;

const loaded = new Map<string, Entries>();
const asking = new Map<string, Promise<Entry>>();

/** Adds each extension's answer, and warns about the broken ones. Only the files that changed are started. */
export async function probeEach<T extends Extension, Value>(ctx: Context, all: readonly T[], question: Probe<Value>) {
  const interpreters = ctx.settings.family(INTERPRETERS);
  const answered: (T & Answer<Value>)[] = [...all];
  const changed = new Set<string>();
  const stale: (() => Promise<void>)[] = [];
  for (const [index, extension] of all.entries()) {
    const { file, hasFiles } = extension;
    const key = `${question.topic} ${ctx.app.version}:${file.slice(0, file.lastIndexOf(sep))}`;
    const entries = loadEntries(key);
    const stamp = `${readStamp(file, hasFiles)}:${interpreters.get(file.slice(file.lastIndexOf('.') + 1)) ?? ''}`;
    const use = ({ value, problem }: Entry) => (answered[index] = { ...extension, value: value as Value, problem });
    const known = entries[file];
    const expired = known?.expires !== undefined && (question.retry || known.expires < Date.now());
    if (known?.stamp === stamp && !expired) use(known);
    // An extension may call `oi` while it is being asked. Asking again from there would never end.
    else if (!process.env.SHINE_PROBING) {
      stale.push(async () => {
        // Commands that arrive together in the host share one start of the extension.
        const id = [file, stamp, key].join('\0');
        const asked = asking.get(id) ?? ask(ctx, file, stamp, question).finally(() => asking.delete(id));
        asking.set(id, asked);
        use((entries[file] = await asked));
        if (entries[file].expires !== 0) changed.add(key);
      });
    }
  }
  const work = async (): Promise<void> => {
    for (let next = stale.shift(); next; next = stale.shift()) await next();
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  for (const key of changed) writeCache(cacheFile(key), FORMAT, { entries: loadEntries(key) });
  for (const { problem } of answered) if (problem && !isNested(ctx)) warnOnce(ctx.ui, problem);
  return answered;
}

const cacheFile = (key: string): string => userPath('cache', 'extensions', `${shortHash(key)}.json`);

function loadEntries(key: string): Entries {
  const entries = loaded.get(key) ?? readStored(cacheFile(key), FORMAT)?.entries ?? {};
  loaded.set(key, entries);
  return entries;
}

async function ask(ctx: Context, file: string, stamp: string, { call, parse }: Probe<unknown>): Promise<Entry> {
  try {
    return { stamp, value: await parse(await (await import('./launch.ts')).probe(ctx, { ...call, file }), file) };
  } catch (error) {
    const { code, message: problem } = asShineError(error, file);
    if (code === 'malformed') return { stamp, problem };
    // Finding that a file cannot start costs no process, so that is checked each time.
    return { stamp, problem, expires: code === 'no-answer' ? Date.now() + FAILURE_KEPT_MS : 0 };
  }
}
