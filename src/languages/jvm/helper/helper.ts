// A resident JVM that answers JSON-RPC on its standard streams. `resources/Rpc.java` is the other end.

import { delimiter } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { ShineError, Status } from '../../../base/errors.ts';
import { log as logToFile } from '../../../base/log.ts';
import { drained, start } from '../../../base/process/process.ts';
import { lineChannel, type RpcChannel } from '../../../base/process/rpc.ts';
import type { Jdk } from '../jdk.ts';
import { JVM_FLAGS } from '../jvm-flags.ts';
import { type CompileOptions, compileHelper, exportFlags, type HelperProgram } from './classes.ts';

export interface HelperOptions extends CompileOptions {
  cwd?: string;
  jvmFlags?: readonly string[];
  args?: readonly string[];
  /** Gets all that the JVM prints besides its messages. The default is Shine's log. */
  log?(text: string): void;
  /** Makes the error for a request that failed. */
  toError?(message: string): Error;
}

export interface Helper {
  /** It answers one request at a time, in the order of asking. */
  channel: RpcChannel;
  pid: number;
  /** Gives the JVM's exit status. */
  ended: Promise<number>;
  isRunning(): boolean;
  /** Kills it, after `graceMs` for its shutdown hooks. */
  stop(graceMs?: number): Promise<void>;
}

/** `signal` only ends the compilation of its classes. The helper runs until `stop`, or until Shine ends. */
export async function startHelper(jdk: Jdk, program: HelperProgram, options: HelperOptions): Promise<Helper> {
  const { title, mainClass, libraries = [] } = program;
  const failure = (message: string): Error => new ShineError('helper-failed', `${message} See the log.`, Status.failed);
  const { cwd, jvmFlags = [], args = [], log = (text) => logToFile(`${title}: ${text}`), toError = failure } = options;
  const classes = await compileHelper(jdk, program, options);
  const argv = [
    jdk.java,
    ...JVM_FLAGS,
    ...exportFlags(program),
    ...jvmFlags,
    '-cp',
    [classes, ...libraries].join(delimiter),
    mainClass,
  ];
  const child = await start({ argv: [...argv, ...args], cwd: cwd ?? classes, env: jdk.env });
  const { stdin, stdout, stderr } = child.process;
  stderr?.setEncoding('utf8').on('data', log);
  let running = true;
  const stop = (graceMs = 0): Promise<void> => {
    running = false;
    return child.stop(graceMs);
  };
  const channel = lineChannel(stdout as Readable, stdin as Writable, { toError, onStray: log, onDamage: () => stop() });
  const ended = drained(child).then((status) => {
    running = false;
    channel.close(toError(`The JVM of ${title} exited with status ${status}.`));
    return status;
  });
  return { channel, pid: child.pid, ended, isRunning: () => running, stop };
}
