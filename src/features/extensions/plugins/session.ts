// Calls a plugin in the way that it asks for: through one process that stays, or with a new process for each call.
import { ShineError } from '../../../base/errors.ts';
import { isWithin } from '../../../base/fs/paths.ts';
import { log } from '../../../base/log.ts';
import { Queue } from '../../../base/queue.ts';
import type { Context } from '../../../core/app/context.ts';
import { isTrusted } from '../../../core/config/trust.ts';
import { readStamp } from '../files.ts';
import { nestedContext } from '../nesting.ts';
import { LineHandler } from '../protocol/line-handler.ts';
import { type PluginCall, type PluginProcess, pluginFailure, startPlugin } from './plugin-process.ts';

/** A plugin's file, and the root of the sources that it is asked about. */
export interface Plugin {
  file: string;
  root: string;
}

type OnLine = (line: string) => void;

const END = 'end-of-conversation';
const COMMAND = 'command|';
const MAX_REPLY_CHARACTERS = 16 << 20;

const sessions = new Map<string, ReturnType<typeof createSession>>();

/** Calls a plugin, and passes its answer on line by line. */
export async function callPlugin(ctx: Context, plugin: Plugin, call: PluginCall, onLine: OnLine): Promise<void> {
  // A terminal command is soon over, so it keeps no plugin waiting.
  if (!ctx.ui.resident) {
    const session = createSession(ctx, plugin);
    return session.ask(ctx, call, onLine).finally(session.end);
  }
  const key = `${plugin.file}\0${plugin.root}`;
  const old = sessions.get(key);
  const session = old?.isCurrent() ? old : createSession(ctx, plugin);
  if (session !== old) void old?.end();
  sessions.set(key, session);
  return session.ask(ctx, call, onLine);
}

/** As `callPlugin`, for an answer that is short enough to hold. */
export async function askPlugin(ctx: Context, plugin: Plugin, call: PluginCall): Promise<string[]> {
  const lines: string[] = [];
  const flood = new AbortController();
  let size = 0;
  await callPlugin({ ...ctx, signal: AbortSignal.any([ctx.signal, flood.signal]) }, plugin, call, (line) => {
    size += line.length + 1;
    if (size <= MAX_REPLY_CHARACTERS) lines.push(line);
    else if (!flood.signal.aborted) {
      const problem = `answered ${call.args[0]} with more than the limit of ${MAX_REPLY_CHARACTERS >> 20} MB`;
      flood.abort(new ShineError('too-large', `${plugin.file} ${problem}. Make it print less.`));
    }
  });
  flood.signal.throwIfAborted();
  return lines;
}

/** Ends the plugins of one root, or all. The next call starts its plugin again. */
export async function endSessions(root?: string): Promise<void> {
  const ending = [...sessions].filter(([, session]) => root === undefined || session.root === root);
  for (const [key] of ending) sessions.delete(key);
  await Promise.all(ending.map(([, session]) => session.end()));
}

function createSession(first: Context, { file, root }: Plugin) {
  const stamp = readStamp(file);
  const isCurrent = (): boolean => stamp === readStamp(file);
  const queue = new Queue();
  /** Whether the plugin keeps running between calls. Unknown until `initialize` has run. */
  let stays: boolean | undefined;
  let resident: PluginProcess | undefined;
  return { root, isCurrent, ask, end };

  async function ask(ctx: Context, call: PluginCall, onLine: OnLine): Promise<void> {
    // Fails past the depth limit.
    nestedContext(ctx, file);
    const answered = await queue.add(async () => {
      if (stays !== false && !resident?.isRunning()) await initialize(ctx);
      if (stays) await askResident(ctx, call, onLine);
      return stays;
    });
    if (!answered) await runOnce(ctx, call, onLine);
  }

  async function end(): Promise<void> {
    const ctx = { ...first, signal: AbortSignal.timeout(2000) };
    const call = { args: ['shutdown'], seconds: 1 };
    const { global, root: local } = ctx.config;
    const shutDown = async (): Promise<void> => {
      const isAllowed = isWithin(global.folder, file) || (local !== undefined && isTrusted(local));
      if (resident?.isRunning()) await askResident(ctx, call, () => {});
      else if (stays === false && isCurrent() && isAllowed) await runOnce(ctx, call, () => {});
    };
    // Most plugins do not know `shutdown`, or exit on it without an answer.
    await queue.add(shutDown).catch(() => {});
    await resident?.stop();
  }

  async function initialize(ctx: Context): Promise<void> {
    const call = { file, args: ['initialize', root], cwd: root, strict: true };
    resident = await startPlugin(ctx, call, handleCommand);
    const initialized = await resident.listen(call, ctx.signal, (line) => line.trim() === 'initialized').catch(log);
    if (!initialized) ctx.signal.throwIfAborted();
    stays = initialized === true;
  }

  async function askResident({ signal }: Context, call: PluginCall, onLine: OnLine): Promise<void> {
    const quote = (word: string): string => ` "${word.replace(/[\r\n]+/g, ' ')}"`;
    resident?.write(call.args.map((word, index) => (index > 0 || call.custom ? quote(word) : word)).join(''));
    const answered = await resident?.listen(call, signal, (line) => {
      if (line.trim() !== END && !handleCommand(line)) onLine(line);
      return line.trim() === END;
    });
    if (!answered) throw pluginFailure(file, `ended before ${END}`, call.args);
  }

  async function runOnce(ctx: Context, call: PluginCall, onLine: OnLine): Promise<void> {
    const started = await startPlugin(ctx, { ...call, file, cwd: root });
    started.endInput();
    await started.listen(call, ctx.signal, (line) => void (line === END || onLine(line)));
  }

  /** Says whether it is a command. As for a reactive script, the editor's are carried out, and others become events. */
  function handleCommand(line: string): boolean {
    if (!line.startsWith(COMMAND)) return false;
    void new LineHandler(first, file, 'reactive').handle({ prefix: 'command', text: line.slice(COMMAND.length) });
    return true;
  }
}
