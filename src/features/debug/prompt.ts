// The debugger's prompt in a terminal, for every language.

import { createInterface, type ReadLineOptions } from 'node:readline';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { asShineError } from '../../base/errors.ts';
import { filesBelow } from '../../base/fs/folders.ts';
import { isFile, realPath, resolveTyped, shortPath, toSlashes } from '../../base/fs/paths.ts';
import { readTextFile, splitLines } from '../../base/fs/text-file.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import { columns, printable } from '../../base/text/format-text.ts';
import type { Ui } from '../../core/editor/ui.ts';
import type { OnText } from '../build/language-api.ts';
import { refusal, unlessRefused } from './errors.ts';
import type { Debuggee, Motion, Stop } from './language-api.ts';
import type { Driver, Session } from './session.ts';

export const HINT = 'Try: break FILE:LINE, continue, next, locals, print EXPRESSION, help';

const notBegun = (): Error => refusal('The program has not begun. Use "continue".');

interface Action {
  /** Its first letter will do, where no earlier action begins with the same. */
  name: string;
  argument?: string;
  summary: string;
  run(text: string): Promise<void> | void;
}

export class Prompt implements Driver {
  /** The lines of each file. */
  private readonly breakpoints = new Map<string, Set<number>>();
  private debuggee!: Debuggee;
  /** The thread that stopped last. Nothing before the program has begun. */
  private threadId: number | undefined;
  /** Set while the program runs. */
  private onStop?: (stop: Stop) => void;

  private readonly actions: readonly Action[] = [
    { name: 'break', argument: 'FILE:LINE', summary: 'Stop at this line', run: (text) => this.mark(text, 'add') },
    {
      name: 'delete',
      argument: 'FILE:LINE',
      summary: 'Remove that breakpoint',
      run: (text) => this.mark(text, 'delete'),
    },
    { name: 'continue', summary: 'Start, or go on', run: () => this.move('continue') },
    { name: 'next', summary: 'Run to the next line', run: () => this.move('next') },
    { name: 'step', summary: 'Step into a call', run: () => this.move('stepIn') },
    { name: 'out', summary: 'Run to the end of this function', run: () => this.move('stepOut') },
    { name: 'where', summary: 'Show the stack', run: async () => this.say((await this.frames()).map(this.place)) },
    { name: 'locals', summary: 'Show the variables', run: () => this.locals() },
    { name: 'print', argument: 'EXPRESSION', summary: 'Show a value', run: (text) => this.print(text) },
    { name: 'help', summary: 'Show this list', run: () => this.help() },
    { name: 'quit', summary: 'End the program', run: () => this.session.end() },
  ];

  constructor(
    private readonly session: Session,
    private readonly streams: ReadLineOptions,
    private readonly ui: Pick<Ui, 'output' | 'print'>,
  ) {}

  private get root(): string {
    return this.session.target.project.root;
  }

  stopped(stop: Stop): void {
    this.onStop?.(stop);
  }

  readonly onOutput: OnText = (text, stream) => this.ui.output(text, stream);

  /** Reads commands until the input or the session ends. */
  async run(): Promise<void> {
    const { signal } = this.session;
    this.debuggee = await this.session.attach(this);
    await this.debuggee.stopOnUncaught(true);
    this.ui.print(HINT);
    const input = createInterface({ ...this.streams, prompt: 'debug> ', signal });
    let open = true;
    input.on('close', () => (open = false)).on('SIGINT', () => this.interrupt());
    input.prompt();
    for await (const line of input) {
      await this.perform(line.trim()).catch(
        (error) => signal.aborted || this.ui.print(asShineError(error).message, 'error'),
      );
      if (signal.aborted) return;
      if (open) input.prompt();
    }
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
    if (!name) throw refusal(`"${text}" is not a place. Write it as FILE:LINE.`);
    const path = this.find(name);
    const lines = this.breakpoints.get(path) ?? new Set();
    this.breakpoints.set(path, lines);
    lines[change](Number(line));
    const results = await this.debuggee.setBreakpoints(
      realPath(path),
      [...lines].map((line) => ({ line })),
    );
    // A runtime may move a breakpoint to the next line with code, or refuse it.
    lines.clear();
    for (const { verified, line = 0, message } of results) {
      if (verified) lines.add(line);
      else this.ui.print(`No breakpoint at line ${line}: ${message}.`, 'error');
    }
    this.say([`Breakpoints in ${shortPath(this.root, path)}: ${[...lines].join(', ') || 'none'}`]);
  }

  /** A path, or the end of one below the project's root. */
  private find(name: string): string {
    const exact = [this.session.target.ctx.cwd, this.root].map((base) => resolveTyped(base, name)).find(isFile);
    const found = exact ? [exact] : filesBelow(this.root).filter((file) => toSlashes(file).endsWith(`/${name}`));
    if (found[0] && found.length === 1) return found[0];
    const cause = found.length ? `${found.length} files are called ${name}` : `There is no file ${name}`;
    throw refusal(`${cause} in ${this.root}. Give its path from there.`);
  }

  private async move(motion: Motion): Promise<void> {
    const { threadId } = this;
    if (threadId === undefined && motion !== 'continue') throw notBegun();
    const stopped = new Promise<Stop>((resolve) => (this.onStop = resolve));
    const moving = threadId === undefined ? this.debuggee.start() : this.debuggee.resume(motion, threadId);
    const stop = await Promise.race([moving.then(() => stopped), this.session.over]).finally(
      () => (this.onStop = undefined),
    );
    if (!stop) return;
    this.threadId = stop.threadId;
    if (stop.text) this.ui.output(`${stop.text}\n`, 'stderr');
    const [frame] = await this.frames();
    if (!frame?.source?.path) return;
    const text = splitLines(readTextFile(frame.source.path).text)[frame.line - 1] ?? '';
    this.say([this.place(frame), `  ${text.trim()}`]);
  }

  private async frames(): Promise<Dap.StackFrame[]> {
    if (this.threadId === undefined) throw notBegun();
    return (await this.debuggee.stackTrace(this.threadId)).filter(({ source }) => source);
  }

  private async frameId(): Promise<number> {
    const [top] = await this.frames();
    if (!top) throw refusal('The program is not in the code of this project. Use "next" or "continue".');
    return top.id;
  }

  private async locals(): Promise<void> {
    for (const { variablesReference } of await this.debuggee.scopes(await this.frameId())) {
      this.say((await this.debuggee.variables(variablesReference)).map(({ name, value }) => `${name} = ${value}`));
    }
  }

  private async print(expression: string): Promise<void> {
    this.say([(await this.debuggee.evaluate(expression, await this.frameId())).value]);
  }

  private help(): void {
    this.say(columns(this.actions.map(({ name, argument = '', summary }) => [`${name} ${argument}`, summary])));
  }

  private interrupt(): void {
    if (this.onStop) this.debuggee.pause(this.threadId ?? 0).catch(unlessRefused(this.session.fail));
    else this.session.end();
  }

  private readonly place = ({ name, source, line }: Dap.StackFrame): string =>
    `${shortPath(this.root, source?.path ?? '')}:${line} in ${name}`;

  private say(lines: readonly string[]): void {
    this.ui.output(lines.map((line) => `${printable(line)}\n`).join(''));
  }
}
