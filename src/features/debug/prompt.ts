// A debugger's prompt, for a toolchain that has none of its own.
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { asShineError, Status } from '../../base/errors.ts';
import { filesBelow } from '../../base/fs/folders.ts';
import { isFile, resolveTyped, shortPath, toSlashes } from '../../base/fs/paths.ts';
import { readTextFile, splitLines } from '../../base/fs/text-file.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import { columns, printable } from '../../base/text/format-text.ts';
import type { Context } from '../../core/app/context.ts';
import { Client } from './client.ts';
import { notStopped, refusal } from './errors.ts';
import type { Motion } from './language-api.ts';

export const HINT = 'Try: break FILE:LINE, continue, next, locals, print EXPRESSION, help';

interface Action {
  /** Its first letter will do, where no earlier action begins with the same. */
  name: string;
  argument?: string;
  summary: string;
  run(text: string): Promise<void> | void;
}

class Prompt {
  private readonly breakpoints = new Map<string, Set<number>>();
  private threadId: number | undefined;
  private running = false;
  private readonly closed: Promise<unknown>;

  private readonly actions: readonly Action[] = [
    { name: 'break', argument: 'FILE:LINE', summary: 'Stop at this line', run: (text) => this.mark(text, 'add') },
    { name: 'delete', argument: 'FILE:LINE', summary: 'Stop there no more', run: (text) => this.mark(text, 'delete') },
    { name: 'continue', summary: 'Start, or go on', run: () => this.move('continue') },
    { name: 'next', summary: 'Run to the next line', run: () => this.move('next') },
    { name: 'step', summary: 'Step into a call', run: () => this.move('stepIn') },
    { name: 'out', summary: 'Run to the end of this function', run: () => this.move('stepOut') },
    { name: 'where', summary: 'Show the stack', run: async () => this.say((await this.frames()).map(this.place)) },
    { name: 'locals', summary: 'Show the variables', run: () => this.locals() },
    { name: 'print', argument: 'EXPRESSION', summary: 'Show a value', run: (text) => this.print(text) },
    { name: 'help', summary: 'Show this list', run: () => this.help() },
    { name: 'quit', summary: 'End the program', run: () => this.quit() },
  ];

  constructor(
    private readonly ctx: Context,
    private readonly client: Client,
    private readonly root: string,
  ) {
    this.closed = new Promise((resolve) => client.once('close', resolve));
  }

  async run(): Promise<void> {
    const { client } = this;
    const ready = this.event('initialized');
    await client.request('initialize', { adapterID: 'shine' });
    await client.request('launch');
    if (!(await ready)) return;
    await client.request('setExceptionBreakpoints', { filters: ['uncaught'] });
    this.ctx.ui.print(HINT);
    const input = createInterface({ input: process.stdin, output: process.stderr, prompt: 'debug> ' });
    let open = true;
    input.on('close', () => (open = false)).on('SIGINT', () => this.interrupt());
    void this.closed.then(() => input.close());
    input.prompt();
    for await (const line of input) {
      await this.perform(line.trim()).catch((error) => this.ctx.ui.print(asShineError(error).message, 'error'));
      if (!client.isOpen) return;
      if (open) input.prompt();
    }
    await this.quit();
  }

  private async perform(line: string): Promise<void> {
    const [, word, text = ''] = /^(\S+)\s*(.*)$/.exec(line) ?? [];
    if (!word) return;
    const action = this.actions.find(({ name }) => name.startsWith(word));
    const names = this.actions.map(({ name }) => name);
    if (!action) throw refusal(`Unknown command "${word}".${didYouMean(word, names)} "help" lists them.`);
    if (action.argument && !text) throw refusal(`Write it as: ${action.name} ${action.argument}`);
    await action.run(text);
  }

  private async mark(text: string, change: 'add' | 'delete'): Promise<void> {
    const [, name, line] = /^(.+):([1-9]\d{0,8})$/.exec(text) ?? [];
    if (!name) throw refusal(`"${text}" is no place. Write it as FILE:LINE.`);
    const path = this.find(name);
    const lines = this.breakpoints.get(path) ?? new Set();
    this.breakpoints.set(path, lines);
    lines[change](Number(line));
    await this.client.request('setBreakpoints', {
      source: { path },
      breakpoints: [...lines].map((line) => ({ line })),
    });
    this.say([`Breakpoints in ${shortPath(this.root, path)}: ${[...lines].join(', ') || 'none'}`]);
  }

  /** A path, or the end of one below the project's root. */
  private find(name: string): string {
    const exact = [this.ctx.cwd, this.root].map((base) => resolveTyped(base, name)).find(isFile);
    const found = exact ? [exact] : filesBelow(this.root).filter((file) => toSlashes(file).endsWith(`/${name}`));
    if (found[0] && found.length === 1) return found[0];
    const cause = found.length ? `${found.length} files are called ${name}` : `There is no file ${name}`;
    throw refusal(`${cause} in ${this.root}. Give its path from there.`);
  }

  private async move(motion: Motion): Promise<void> {
    const { threadId } = this;
    if (threadId === undefined && motion !== 'continue') throw refusal('The program has not begun. Use "continue".');
    const stopped = this.event<Dap.StoppedEvent>('stopped');
    await this.client.request(threadId === undefined ? 'configurationDone' : motion, { threadId });
    this.running = true;
    this.threadId = (await stopped)?.threadId;
    this.running = false;
    const frame = this.threadId === undefined ? undefined : (await this.frames())[0];
    if (!frame?.source?.path) return;
    const text = splitLines(readTextFile(frame.source.path).text)[frame.line - 1] ?? '';
    this.say([this.place(frame), `  ${text.trim()}`]);
  }

  private async frames(): Promise<Dap.StackFrame[]> {
    const { threadId } = this;
    if (threadId === undefined) throw refusal('The program has not begun. Use "continue".');
    const { stackFrames } = await this.client.request<Dap.StackTraceResponse>('stackTrace', { threadId });
    return stackFrames.filter(({ source }) => source);
  }

  private async frameId(): Promise<number> {
    const [top] = await this.frames();
    if (!top) throw notStopped();
    return top.id;
  }

  private async locals(): Promise<void> {
    const { scopes } = await this.client.request<Dap.ScopesResponse>('scopes', { frameId: await this.frameId() });
    for (const scope of scopes) {
      const { variables } = await this.client.request<Dap.VariablesResponse>('variables', scope);
      this.say(variables.map(({ name, value }) => `${name} = ${value}`));
    }
  }

  private async print(expression: string): Promise<void> {
    const frameId = await this.frameId();
    this.say([(await this.client.request<Dap.EvaluateResponse>('evaluate', { expression, frameId })).result]);
  }

  private help(): void {
    this.say(columns(this.actions.map(({ name, argument = '', summary }) => [`${name} ${argument}`, summary])));
  }

  private interrupt(): void {
    if (this.running) this.client.request('pause', { threadId: this.threadId ?? 0 }).catch(() => {});
    else void this.quit();
  }

  private async quit(): Promise<void> {
    this.client.stop();
    await this.closed;
  }

  /** The next event of that name; nothing if the session ends first. */
  private event<T extends Dap.Event>(name: string): Promise<T['body'] | undefined> {
    return Promise.race([
      once(this.client, name).then(
        ([body]) => body ?? {},
        () => undefined,
      ),
      this.closed.then(() => undefined),
    ]);
  }

  private readonly place = ({ name, source, line }: Dap.StackFrame): string =>
    `${shortPath(this.root, source?.path ?? '')}:${line} in ${name}`;

  private say(lines: readonly string[]): void {
    this.ctx.ui.output(lines.map((line) => `${printable(line)}\n`).join(''));
  }
}

/** Drives the session behind a socket from the keyboard. Gives the program's exit status. */
export async function prompt(ctx: Context, socket: string, root: string): Promise<number> {
  const client = new Client(socket);
  let status: number = Status.done;
  client.on('output', ({ output, category }) => ctx.ui.output(output, category === 'stdout' ? 'stdout' : 'stderr'));
  client.on('terminated', () => client.stop());
  client.on('exited', ({ exitCode }) => (status = exitCode));
  try {
    await new Prompt(ctx, client, root).run();
  } finally {
    client.stop();
  }
  return status;
}
