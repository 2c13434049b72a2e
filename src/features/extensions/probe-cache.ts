// What extensions say about themselves, kept until they change: definitions, event patterns, file types.

import { readdirSync } from 'node:fs';
import { sep } from 'node:path';
import * as v from 'valibot';
import { asShineError } from '../../base/errors.ts';
import { userPath } from '../../base/locations.ts';
import { shortHash } from '../../base/text/hash.ts';
import type { Context } from '../../core/app/context.ts';
import { readStored, type StoredFormat, writeCache } from '../../core/config/store.ts';
import type { Call } from './call.ts';
import { filesFolderOf, readStamp } from './files.ts';
import { INTERPRETERS } from './settings.ts';

export interface Probe {
  /** Names the cache. */
  topic: string;
  call(file: string): Call;
  /** Turns what the extension printed into the text to keep. It may refuse it by throwing. */
  convert?(file: string, printed: string): Promise<string>;
  /** Asks again where the last try failed, without waiting for a change. */
  retry?: boolean;
}

/** What an extension printed, or why it did not. A problem names the file. */
export interface Answer {
  text: string;
  problem?: string;
}

interface Entry extends Answer {
  stamp: string;
  /** A failure may come from a busy machine or a missing library, so it is not kept for ever. */
  expires?: number;
}

type Entries = Record<string, Entry>;

interface Folder {
  path: string;
  /** Names its cache. */
  key: string;
  entries: Entries;
  /** In lower case, those that may be a NAME-files. One listing is much quicker than a look for each. */
  names?: ReadonlySet<string>;
}

const FORMAT: StoredFormat<{ entries: Entries }> = {
  version: 1,
  schema: v.object({ entries: v.record(v.string(), v.object({ text: v.string() })) }),
};
const AT_ONCE = 6;
const FAILURE_KEPT_MS = 10 * 60_000;

const loaded = new Map<string, Entries>();
const asking = new Map<string, Promise<Entry>>();

/** Each file's answer, in order. Only the files that changed are started. */
export async function probeEach(ctx: Context, files: readonly string[], question: Probe): Promise<Answer[]> {
  const interpreters = ctx.settings.family(INTERPRETERS);
  const changed = new Set<string>();
  const answers: Answer[] = [];
  const stale: (() => Promise<void>)[] = [];
  let folder: Folder | undefined;
  for (const file of files) {
    const index = answers.length;
    const cut = file.lastIndexOf(sep);
    if (folder?.path !== file.slice(0, cut)) folder = folderAt(file.slice(0, cut), question.topic);
    const { key, entries, names } = folder;
    const name = file.slice(cut + 1);
    const stamp = `${readStamp(file, names?.has(filesFolderOf(name).toLowerCase()))}:${interpreters.get(name.slice(name.lastIndexOf('.') + 1)) ?? ''}`;
    const known = entries[name];
    const expired = known?.expires !== undefined && (question.retry || known.expires < Date.now());
    const current = known?.stamp === stamp && !expired;
    answers[index] = current ? known : { text: '' };
    // An extension may call `oi` while it is being asked. Asking again from there would never end.
    if (current || process.env.SHINE_PROBING) continue;
    stale.push(async () => {
      const entry = await converted(file, await askOnce(ctx, question.call(file), stamp), question);
      answers[index] = entries[name] = entry;
      if (entry.expires !== 0) changed.add(key);
    });
  }
  const work = async (): Promise<void> => {
    for (let ask = stale.shift(); ask; ask = stale.shift()) await ask();
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  for (const key of changed) writeCache(cacheFile(key), FORMAT, { entries: entriesAt(key) });
  return answers;
}

function folderAt(path: string, topic: string): Folder {
  const key = `${topic}:${path}`;
  const entries = entriesAt(key);
  try {
    const names = readdirSync(path).filter((name) => name.includes('-'));
    return { path, key, entries, names: new Set(names.map((name) => name.toLowerCase())) };
  } catch {
    return { path, key, entries };
  }
}

async function converted(file: string, entry: Entry, { convert }: Probe): Promise<Entry> {
  if (!convert || entry.problem) return entry;
  return convert(file, entry.text).then(
    (text) => ({ ...entry, text }),
    (error) => ({ ...entry, text: '', problem: asShineError(error, file).message }),
  );
}

const cacheFile = (key: string): string => userPath('cache', 'extensions', `${shortHash(key)}.json`);

function entriesAt(key: string): Entries {
  const entries = loaded.get(key) ?? readStored(cacheFile(key), FORMAT)?.entries ?? {};
  loaded.set(key, entries);
  return entries;
}

/** Commands that arrive together in the host share one start of the extension. */
function askOnce(ctx: Context, call: Call, stamp: string): Promise<Entry> {
  const id = [call.file, stamp, ...call.args].join('\0');
  const entry = asking.get(id) ?? ask(ctx, call, stamp).finally(() => asking.delete(id));
  asking.set(id, entry);
  return entry;
}

async function ask(ctx: Context, call: Call, stamp: string): Promise<Entry> {
  try {
    return { stamp, text: await (await import('./probe.ts')).probe(ctx, call) };
  } catch (error) {
    const { code, message } = asShineError(error, call.file);
    // Finding that a file cannot start costs no process, so that is checked each time.
    return { stamp, text: '', problem: message, expires: code === 'no-answer' ? Date.now() + FAILURE_KEPT_MS : 0 };
  }
}
