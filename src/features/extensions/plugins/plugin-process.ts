import { ShineError, Status } from '../../../base/errors.ts';
import { type Child, drained, SIGNALLED, start } from '../../../base/process/process.ts';
import { readLines } from '../../../base/text/lines.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Call } from '../call.ts';
import { resolveProgram } from '../launch.ts';
import { likelyCause } from '../probe.ts';

export interface ListenOptions {
  /** Names the call in messages. */
  what: string;
  /** How long the plugin may be silent. */
  seconds: number;
  /** Returns true for the line that ends the answer. */
  onLine(line: string): boolean;
  /** The plugin has this long in all, however much it prints. */
  strict?: boolean;
  signal?: AbortSignal;
}

/** One start of a plugin, whose output is read line by line. */
export class PluginProcess {
  ended = false;
  /** Gets the lines that come between calls. */
  onStray?: (line: string) => void;
  private readonly exited: Promise<number>;
  private listener?: (line: string) => void;
  private heard = false;
  private errorOutput = '';

  private constructor(
    private readonly file: string,
    private readonly child: Child,
  ) {
    const lines = readLines((line) => (this.listener ?? this.onStray)?.(line.replace(/^\ufeff/, '')));
    child.process.stdout?.setEncoding('utf8').on('data', (text: string) => {
      this.heard = true;
      lines.write(text);
    });
    child.process.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.errorOutput = (this.errorOutput + text).slice(-2000);
    });
    this.exited = drained(child).then((status) => {
      lines.end();
      this.ended = true;
      return status;
    });
  }

  static async start(ctx: Context, call: Call): Promise<PluginProcess> {
    const program = await resolveProgram(ctx, call);
    // A plugin that stays outlives the command that started it.
    return new PluginProcess(call.file, await start({ ...program, signal: undefined }));
  }

  write(line: string): void {
    this.errorOutput = '';
    this.child.process.stdin?.write(`${line}\n`);
  }

  endInput(): void {
    this.child.process.stdin?.end();
  }

  async stop(): Promise<void> {
    await this.child.stop(0);
    this.ended = true;
  }

  /** Passes lines on until one ends the answer, or the plugin exits; it then gives the exit status. */
  async listen({ what, seconds, onLine, strict, signal }: ListenOptions): Promise<number | undefined> {
    let timer: NodeJS.Timeout | undefined;
    let abort = (): void => {};
    try {
      signal?.throwIfAborted();
      return await new Promise<number | undefined>((resolve, reject) => {
        let silentFor = 0;
        timer = setInterval(() => {
          silentFor = this.heard && !strict ? 0 : silentFor + 1;
          this.heard = false;
          if (silentFor >= seconds) reject(this.failure(what, `gave no answer within ${seconds} seconds`));
        }, 1000);
        abort = () => reject(signal?.reason);
        signal?.addEventListener('abort', abort);
        this.listener = (line) => {
          if (!onLine(line)) return;
          this.listener = undefined;
          resolve(undefined);
        };
        void this.exited.then(resolve);
      });
    } catch (error) {
      this.listener = undefined;
      // The rest of this answer would be taken for the next one.
      await this.stop();
      throw error;
    } finally {
      clearInterval(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Why the plugin failed, if it did. Many plugins exit with a stray status, so a status with no error text is no failure. */
  crash(what: string, status: number): ShineError | undefined {
    const complaint = likelyCause(this.errorOutput);
    if (status === 0 || (status <= SIGNALLED && !complaint)) return undefined;
    return this.failure(what, `ended with status ${status}${complaint ? ` (${complaint})` : ''}`);
  }

  failure(what: string, problem: string): ShineError {
    const message = `${this.file} ${problem} on ${what}. Run it by hand to see why.`;
    return new ShineError('plugin-failed', message, Status.failed);
  }
}
