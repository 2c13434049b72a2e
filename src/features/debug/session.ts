import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { Status } from '../../base/errors.ts';
import { privateSocket } from '../../base/process/sockets.ts';
import type { Buildable } from '../build/buildable.ts';
import type { RunRequest } from '../build/language-api.ts';
import { Adapter } from './adapter.ts';
import type { DebugHost, DebugPlan, Runnable } from './language-api.ts';

const FAREWELL_MS = 2000;

export interface Ending {
  status: number;
  /** The user ended it, not the program itself. */
  stopped: boolean;
}

/** A program with the run's folder and environment. */
export function withRunSettings<T extends Runnable>({ project }: Buildable, request: RunRequest, program: T): T {
  return { ...program, cwd: program.cwd ?? request.cwd ?? project.root, env: { ...program.env, ...request.env } };
}

/**
 * Serves one client of the debug protocol, until it leaves, the program ends or the job is stopped.
 * `invite` gets the socket's path. `runProgram` runs the program elsewhere than in the front end's terminal.
 */
export async function runSession(
  target: Buildable,
  plan: DebugPlan,
  request: RunRequest,
  invite: (socket: string, signal: AbortSignal) => Promise<void>,
  runProgram?: (program: Runnable, signal: AbortSignal, adapter: Adapter) => Promise<number>,
): Promise<Ending> {
  const { ctx, project } = target;
  ctx.signal.throwIfAborted();
  const controller = new AbortController();
  const { signal } = controller;
  const end = (): void => controller.abort();
  const over = once(signal, 'abort');
  ctx.signal.addEventListener('abort', end, { signal });

  let failure: unknown;
  let program: Promise<void> | undefined;
  let exitStatus: number | undefined;
  const inTerminal = async ({ announce, ...program }: Runnable): Promise<number> => {
    const watch = announce ? { text: announce, seen: (line: string) => ctx.ui.print(line) } : undefined;
    return (await ctx.ui.terminal({ ...program, signal, watch, title: `Debug ${project.name}`, root: project.root }))
      .status;
  };
  const host: DebugHost = {
    signal,
    stopped: (stop) => adapter.stopped(stop),
    fail(error) {
      if (!signal.aborted) failure = error;
      end();
    },
    run(runnable) {
      program = (runProgram ?? inTerminal)(withRunSettings(target, request, runnable), signal, adapter).then(
        (status) => {
          if (!signal.aborted) exitStatus = status;
          end();
        },
        host.fail,
      );
    },
  };
  const adapter = new Adapter(() => {
    const attaching = plan.attach(host);
    attaching.catch(host.fail);
    return attaching;
  }, end);

  const path = privateSocket('debug');
  let client: Socket | undefined;
  const server = createServer((socket) => {
    client = socket.on('close', end);
    server.close();
    adapter.start(socket, socket);
  });
  server.maxConnections = 1;
  server.on('error', host.fail).listen(path, () => invite(path, signal).catch(host.fail));
  await over;
  server.close();
  await program;
  adapter.finish(exitStatus);
  // nvim-dap reports a lost adapter if the socket closes before it has read of the end, so the client may close first.
  client?.unref();
  setTimeout(() => client?.destroySoon(), FAREWELL_MS).unref();
  if (failure) throw failure;
  return { status: exitStatus ?? Status.done, stopped: exitStatus === undefined };
}
