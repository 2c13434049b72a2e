import { ShineError, Status } from '../../../base/errors.ts';
import { drained, SIGNALLED, start } from '../../../base/process/process.ts';
import { readLines } from '../../../base/text/lines.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Call } from '../call.ts';
import { likelyCause, PROBE_SECONDS, resolveProgram } from '../launch.ts';

export interface PluginCall extends Pick<Call, 'args' | 'env'> {
  /** It is one of the plugin's own commands, whose first word OpenIDE quotes too. */
  custom?: boolean;
  /** How long the plugin may be silent. */
  seconds?: number;
  /** The plugin has that long in all, however much it prints. */
  strict?: boolean;
}

export type PluginProcess = Awaited<ReturnType<typeof startPlugin>>;

/** One start of a plugin, whose output is read line by line. `onStray` gets the lines that come between calls. */
export async function startPlugin(ctx: Context, call: Call, onStray: (line: string) => void = () => {}) {
  // A plugin that stays outlives the command that started it.
  const child = await start({ ...(await resolveProgram(ctx, call)), signal: undefined });
  const { stdin, stdout, stderr } = child.process;
  let [listener, heard, ended, errorOutput] = [onStray, false, false, ''];
  const lines = readLines((line) => listener(line.replace(/^\ufeff/, '')));
  stdout?.setEncoding('utf8').on('data', (text: string) => {
    heard = true;
    lines.write(text);
  });
  stderr?.setEncoding('utf8').on('data', (text: string) => (errorOutput = (errorOutput + text).slice(-2000)));
  const exited = drained(child).finally(() => {
    lines.end();
    ended = true;
  });
  const stop = (): Promise<void> => child.stop(0).finally(() => (ended = true));

  /** Passes lines on until `onLine` returns true, or the plugin exits. Says whether a line ended the answer. */
  async function listen(asked: PluginCall, signal: AbortSignal, onLine: (line: string) => unknown): Promise<boolean> {
    const { args, seconds = PROBE_SECONDS, strict } = asked;
    let timer: NodeJS.Timeout | undefined;
    let abort = (): void => {};
    try {
      signal.throwIfAborted();
      return await new Promise<boolean>((resolve, reject) => {
        const fail = (problem: string): void => reject(pluginFailure(call.file, problem, args));
        let silentFor = 0;
        timer = setInterval(() => {
          silentFor = heard && !strict ? 0 : silentFor + 1;
          heard = false;
          if (silentFor >= seconds) fail(`gave no answer within ${seconds} seconds`);
        }, 1000);
        abort = () => reject(signal.reason);
        signal.addEventListener('abort', abort);
        listener = (line) => {
          if (onLine(line) !== true) return;
          listener = onStray;
          resolve(true);
        };
        void exited.then((status) => {
          const complaint = likelyCause(errorOutput);
          // Many plugins exit with a stray status, so a status with no error text is no failure.
          if (status === 0 || (status <= SIGNALLED && !complaint)) resolve(false);
          else fail(`ended with status ${status}${complaint ? ` (${complaint})` : ''}`);
        });
      });
    } catch (error) {
      listener = onStray;
      // The rest of this answer would be taken for the next one.
      await stop();
      throw error;
    } finally {
      clearInterval(timer);
      signal.removeEventListener('abort', abort);
    }
  }

  const write = (line: string): void => {
    errorOutput = '';
    stdin?.write(`${line}\n`);
  };
  return { listen, write, stop, endInput: () => stdin?.end(), isRunning: () => !ended };
}

export const pluginFailure = (file: string, problem: string, [verb]: readonly string[]): ShineError =>
  new ShineError('plugin-failed', `${file} ${problem} on ${verb ?? ''}. Run it by hand to see why.`, Status.failed);
