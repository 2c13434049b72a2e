import type { ChildProcess, StdioOptions } from 'node:child_process';
import { constants } from 'node:os';
import type { Readable } from 'node:stream';
import spawn from 'cross-spawn';
import { ShineError, systemCode } from '../errors.ts';
import { isFolder } from '../fs/paths.ts';
import { endTree } from './process-tree.ts';
import { guard, prepareGuard } from './watchdog.ts';

/** A status above this is that of a program which a signal ended. */
export const SIGNALLED = 128;

/** A program to start. There is never a shell in between. */
export interface Program {
  argv: readonly string[];
  cwd?: string;
  /** Added to this process's environment; undefined removes a variable. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Ends the whole process tree when it fires. */
  signal?: AbortSignal;
}

export interface StartOptions {
  stdio?: StdioOptions;
  /** Stays in this process's group, so that it owns the user's terminal with it. */
  foreground?: boolean;
  /** Finishes even if this process dies, as a git write or an external editor must. */
  outlive?: boolean;
}

export interface Child {
  process: ChildProcess;
  pid: number;
  /** The exit status: 128 plus the number of a signal that ended it. After `stop`, it waits for the whole tree. */
  exited: Promise<number>;
  stop(graceMs?: number): Promise<void>;
  /** The one that the program was started with. */
  signal?: AbortSignal;
}

/** How long the pipes may stay open and silent after an exit. A background child can hold them for ever. */
const DRAIN_MS = 200;

/**
 * Starts a program in a group of its own, which ends when this process does.
 * It does without execa, whose loading would cost a terminal build as much as Node's own start.
 */
export async function start(program: Program, options: StartOptions = {}): Promise<Child> {
  program.signal?.throwIfAborted();
  const [file = '', ...args] = program.argv;
  if (!options.outlive) prepareGuard();
  const child = spawn(file, args, { ...spawnOptions(program, options), stdio: options.stdio ?? 'pipe' });
  if (child.pid === undefined) throw cannotStart(program, await new Promise((resolve) => child.once('error', resolve)));
  // A program may exit without reading its input.
  child.stdin?.on('error', () => {});
  return supervise(child, child.pid, program, options);
}

/** Runs a program with no input, and passes its output on as it comes. Gives the exit status. */
export async function stream(
  program: Program,
  onText: (text: string, stream: 'stdout' | 'stderr') => void,
): Promise<number> {
  const child = await start(program, { stdio: ['ignore', 'pipe', 'pipe'] });
  for (const name of ['stdout', 'stderr'] as const) {
    child.process[name]?.setEncoding('utf8').on('data', (text: string) => onText(text, name));
  }
  const status = await drained(child);
  program.signal?.throwIfAborted();
  return status;
}

/** Waits for a child to exit and for the last of its output to be read. Gives the exit status. */
export async function drained({ process: child, exited, signal }: Child): Promise<number> {
  const status = await exited;
  const pipes = [child.stdout, child.stderr].filter((pipe) => pipe !== null);
  await Promise.all(pipes.map((pipe) => pipe.closed || closeWhenSilent(pipe, signal)));
  return status;
}

function closeWhenSilent(pipe: Readable, signal?: AbortSignal): Promise<void> {
  let heard = true;
  const check = (): void => {
    // A background child that never falls silent must not keep the user from stopping.
    if (signal?.aborted || (!heard && !pipe.isPaused())) pipe.destroy();
    heard = false;
  };
  // The extra turn lets data that arrived while this process was busy be read before the pipe counts as silent.
  const timer = setInterval(() => setImmediate(check), DRAIN_MS / 2);
  pipe.on('data', () => (heard = true));
  return new Promise((resolve) => pipe.once('close', () => resolve(clearInterval(timer))));
}

/** Runs a program to its end and gives its output. A status other than 0 is no error. */
export async function capture(program: Program, options: { input?: string; timeoutMs?: number } = {}) {
  const { execa } = await import('execa');
  program.signal?.throwIfAborted();
  const [file = '', ...args] = program.argv;
  prepareGuard();
  const running = execa(file, args, {
    ...spawnOptions(program, {}),
    ...(options.input === undefined ? { stdin: 'ignore' } : { input: options.input }),
    extendEnv: false,
    encoding: 'buffer',
    stripFinalNewline: false,
    reject: false,
    cleanup: false,
  });
  if (running.pid === undefined) throw cannotStart(program, await running);
  const child = supervise(running, running.pid, program, {});
  let timedOut = false;
  const expire = (): void => {
    timedOut = true;
    void child.stop(0);
  };
  const timer = options.timeoutMs === undefined ? undefined : setTimeout(expire, options.timeoutMs);
  const [result, status] = await Promise.all([running, child.exited]).finally(() => clearTimeout(timer));
  program.signal?.throwIfAborted();
  if (result.isMaxBuffer)
    throw new ShineError('too-large', `${file} printed more than Shine can hold. Run it by hand.`);
  return { status, timedOut, stdout: Buffer.from(result.stdout), stderr: Buffer.from(result.stderr).toString() };
}

export function cannotStart({ argv, cwd }: Program, error: unknown): ShineError {
  if (cwd && !isFolder(cwd)) return new ShineError('no-folder', `Cannot start ${argv[0]}: the folder ${cwd} is gone.`);
  const causes: Record<string, string> = {
    ENOENT: 'it was not found. Install it, or correct the name',
    EACCES: 'it is not executable. Run chmod +x on it',
  };
  const cause = causes[systemCode(error) ?? ''] ?? (error as Error).message;
  return new ShineError('cannot-start', `Cannot start ${argv[0]}: ${cause}.`);
}

function spawnOptions({ cwd, env }: Program, { foreground, outlive }: StartOptions) {
  const detached = process.platform === 'win32' ? Boolean(outlive) : !foreground;
  return { cwd, env: { ...process.env, ...env }, detached, windowsHide: true };
}

function supervise(child: ChildProcess, pid: number, { signal }: Program, options: StartOptions): Child {
  const release = options.outlive ? undefined : guard(options.foreground ? pid : -pid);
  let stopping: Promise<void> | undefined;
  let ended = false;
  const stop = (graceMs?: number): Promise<void> => (stopping ??= ended ? Promise.resolve() : endTree(pid, graceMs));
  const onAbort = (): void => void stop();
  signal?.addEventListener('abort', onAbort);
  const exited = new Promise<number>((resolve) => {
    child.once('exit', async (code, signalName) => {
      ended = true;
      signal?.removeEventListener('abort', onAbort);
      await stopping;
      release?.();
      resolve(code ?? SIGNALLED + (signalName ? constants.signals[signalName] : 0));
    });
  });
  return { process: child, pid, exited, stop, signal };
}
