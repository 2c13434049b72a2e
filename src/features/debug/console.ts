// Debugging in a terminal, with no client of the debug protocol.

import { installPath } from '../../base/locations.ts';
import { drained, SIGNALLED, start, stream } from '../../base/process/process.ts';
import { readLines } from '../../base/text/lines.ts';
import type { Context } from '../../core/app/context.ts';
import type { Buildable } from '../build/buildable.ts';
import type { RunRequest } from '../build/language-api.ts';
import type { ConsolePlan, DebugPlan } from './language-api.ts';
import { type Ending, runSession, withRunSettings } from './session.ts';

/** What `debug-terminal` runs: a toolchain's debugger, or Shine's prompt on a session's socket. */
type TerminalPlan = ConsolePlan | { socket: string; root: string };

/** Opens the toolchain's own debugger. */
export async function openConsole(target: Buildable, plan: ConsolePlan, request: RunRequest): Promise<Ending> {
  const status = await inTerminal(target, withRunSettings(target, request, plan), target.ctx.signal);
  return { status, stopped: target.ctx.signal.aborted };
}

/** Opens Shine's prompt. It has the keyboard, so the program gets no input, and its output is passed on to it. */
export async function openPrompt(target: Buildable, plan: DebugPlan, request: RunRequest): Promise<Ending> {
  let prompt: Promise<number> | undefined;
  try {
    return await runSession(
      target,
      plan,
      request,
      async (socket) => {
        prompt = inTerminal(target, { socket, root: target.project.root }, target.ctx.signal);
        await prompt;
      },
      (program, signal, adapter) => stream({ ...program, signal }, (text, name) => adapter.output(text, name)),
    );
  } finally {
    await prompt?.catch(() => {});
  }
}

/** A terminal buffer holds one program, so there a second Shine runs the plan. */
async function inTerminal({ ctx, project }: Buildable, plan: TerminalPlan, signal: AbortSignal): Promise<number> {
  if (!ctx.ui.editor) return runHere(ctx, plan);
  const { env, ...rest } = { env: undefined, ...plan };
  const argv = [process.execPath, installPath('bin/shine'), 'debug-terminal', JSON.stringify(rest)];
  const title = `Debug ${project.name}`;
  const caption = 'hint' in plan ? plan.hint : (await import('./prompt.ts')).HINT;
  // The environment stays off the command line, where other users could read it.
  return (
    await ctx.ui.terminal({ argv, env, cwd: project.root, signal, title, caption, root: project.root, focus: true })
  ).status;
}

export async function runHere(ctx: Context, plan: TerminalPlan): Promise<number> {
  if ('socket' in plan) return (await import('./prompt.ts')).prompt(ctx, plan.socket, plan.root);
  const { hint, debuggee, ...program } = plan;
  const open = async (argv: readonly string[]): Promise<number> => {
    ctx.ui.print(hint);
    return (await ctx.ui.terminal({ ...program, argv, signal: ctx.signal, title: 'Debug', root: ctx.place })).status;
  };
  if (!debuggee) return open(program.argv);

  const child = await start(
    { ...program, argv: debuggee.argv, signal: ctx.signal },
    { stdio: ['ignore', 'pipe', 'pipe'] },
  );
  const exited = drained(child);
  try {
    child.process.stderr?.setEncoding('utf8').on('data', (text: string) => ctx.ui.output(text, 'stderr'));
    const announced = new Promise<string>((resolve) => {
      const lines = readLines((line) => {
        const at = line.indexOf(debuggee.announce);
        if (at < 0) ctx.ui.output(`${line}\n`);
        else resolve(line.slice(at + debuggee.announce.length).trim());
      });
      child.process.stdout?.setEncoding('utf8').on('data', lines.write).on('end', lines.end);
    });
    const port = await Promise.race([announced, exited]);
    if (typeof port === 'number') return port;
    const status = await open(program.argv.with(-1, program.argv.at(-1) + port));
    await child.stop();
    const own = await exited;
    return own > SIGNALLED ? status : own;
  } finally {
    await child.stop();
    await exited;
  }
}
