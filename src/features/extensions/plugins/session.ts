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

const sessions = new Map<string, Session>();

/** Calls the plugin in `file` for the sources below `root`, and passes its answer on line by line. */
export async function callPlugin(ctx: Context, { file, root }: Plugin, call: PluginCall, onLine: OnLine) {
  // A terminal command is soon over, so it keeps no plugin waiting.
  if (!ctx.ui.resident) {
    const session = new Session(ctx, file, root);
    return session.call(ctx, call, onLine).finally(() => session.end());
  }
  const key = `${file}\0${root}`;
  let session = sessions.get(key);
  if (session?.stamp !== readStamp(file)) {
    void session?.end();
    session = new Session(ctx, file, root);
    sessions.set(key, session);
  }
  return session.call(ctx, call, onLine);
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

class Session {
  readonly stamp: string;
  /** Whether the plugin keeps running between calls. Unknown until `initialize` has run. */
  private stays?: boolean;
  private resident?: PluginProcess;
  private readonly queue = new Queue();

  constructor(
    private readonly ctx: Context,
    private readonly file: string,
    readonly root: string,
  ) {
    this.stamp = readStamp(file);
  }

  async call(ctx: Context, call: PluginCall, onLine: OnLine): Promise<void> {
    nestedContext(ctx, this.file);
    const answered = await this.queue.add(async () => {
      if (this.stays !== false && !this.resident?.isRunning()) await this.initialize(ctx);
      if (this.resident) await this.askResident(this.resident, call, onLine, ctx.signal);
      return this.stays;
    });
    if (!answered) await this.runOnce(ctx, call, onLine);
  }

  async end(): Promise<void> {
    const call = { args: ['shutdown'], seconds: 1 };
    const signal = AbortSignal.timeout(2000);
    try {
      await this.queue.add(async () => {
        if (this.resident?.isRunning()) await this.askResident(this.resident, call, () => {}, signal);
        else if (this.stays === false && this.stamp === readStamp(this.file) && this.isStillTrusted()) {
          await this.runOnce({ ...this.ctx, signal }, call, () => {});
        }
      });
    } catch {
      // Most plugins do not know `shutdown`, or exit on it without an answer.
    }
    await this.resident?.stop();
  }

  private isStillTrusted(): boolean {
    const { global, root } = this.ctx.config;
    return isWithin(global.folder, this.file) || (root !== undefined && isTrusted(root));
  }

  private async initialize(ctx: Context): Promise<void> {
    const call = { file: this.file, args: ['initialize', this.root], cwd: this.root, strict: true };
    const started = await startPlugin(ctx, call, (line) => this.handleCommand(line));
    try {
      this.stays = await started.listen(call, ctx.signal, (line) => line.trim() === 'initialized');
    } catch (error) {
      ctx.signal.throwIfAborted();
      log(error);
      this.stays = false;
    }
    this.resident = this.stays ? started : undefined;
  }

  private async askResident(resident: PluginProcess, call: PluginCall, onLine: OnLine, signal: AbortSignal) {
    const quote = (word: string): string => ` "${word.replace(/[\r\n]+/g, ' ')}"`;
    resident.write(call.args.map((word, index) => (index > 0 || call.custom ? quote(word) : word)).join(''));
    const answered = await resident.listen(call, signal, (line) => {
      if (line.trim() !== END && !this.handleCommand(line)) onLine(line);
      return line.trim() === END;
    });
    if (!answered) throw pluginFailure(this.file, `ended before ${END}`, call.args);
  }

  private async runOnce(ctx: Context, call: PluginCall, onLine: OnLine): Promise<void> {
    const started = await startPlugin(ctx, { ...call, file: this.file, cwd: this.root });
    started.endInput();
    await started.listen(call, ctx.signal, (line) => void (line === END || onLine(line)));
  }

  /** Says whether it is a command. As for a reactive script, the editor's are carried out, and others become events. */
  private handleCommand(line: string): boolean {
    if (!line.startsWith(COMMAND)) return false;
    const text = line.slice(COMMAND.length);
    void new LineHandler(this.ctx, this.file, 'reactive').handle({ prefix: 'command', text });
    return true;
  }
}
