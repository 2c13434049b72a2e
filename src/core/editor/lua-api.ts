// Every call from the host into Lua, and every view. A feature declares its own in its `lua-api.ts`.
// Lua refuses any other name, so run `npm run generate` after adding one.
import type { DiagnosticList, Position } from './diagnostic.ts';

export type Level = 'info' | 'warning' | 'error';

/**
 * The Lua functions that the host may call. `git.askpass.ask` is `ask` in `lua/shine/git/askpass.lua`. Arguments and
 * results travel as JSON. A function declared to return a promise gets a `done` callback before its arguments.
 */
export interface LuaApi {
  'attach.mapped_keys'(): Record<string, string>;
  'buffers.close'(root: string): void;
  'buffers.open'(file: string, position?: Position): void;
  'buffers.reload'(): void;
  'buffers.save'(folders: readonly string[]): void;
  'buffers.unsaved'(): string[];
  'console.append'(lines: readonly string[]): void;
  'console.begin'(title: string, root: string): void;
  'console.page'(title: string, lines: readonly string[], place?: string): void;
  'diagnostics.show'(list: DiagnosticList): void;
  'events.fire'(name: string, json: string): void;
  'notify.aside'(text: string): void;
  'notify.show'(text: string, level: Level): void;
  'panel.set_title'(buffer: number, title: string, hint?: string): void;
  'progress.begin'(id: number, title: string): void;
  'progress.finish'(id: number, text: string | undefined, ok: boolean): void;
  'progress.report'(id: number, text: string): void;
  'prompts.input'(prompt: string, initial?: string): Promise<string | undefined>;
  'prompts.select'(prompt: string, labels: readonly string[]): Promise<number | undefined>;
}

/** What each view draws. `git.status` is drawn by `show` in `lua/shine/git/status.lua`. */
// biome-ignore lint/suspicious/noEmptyInterface: each view is added by its owner
export interface Views {}

/** How Neovim presents a command's result, in place of its text. */
export type View = { [Name in keyof Views]: { name: Name; data: Views[Name] } }[keyof Views];

type Returning<Result> = {
  [Name in keyof LuaApi]: ReturnType<LuaApi[Name]> extends Result ? Name : never;
}[keyof LuaApi];
type Deferred = Returning<Promise<unknown>>;
type Immediate = Exclude<keyof LuaApi, Deferred>;
export type LuaResult<Name extends keyof LuaApi> = Promise<Awaited<ReturnType<LuaApi[Name]>>>;

/** The one door to the Lua side of a running Neovim. */
export interface Editor {
  /** Calls a function, and gives its result. */
  call<Name extends Immediate>(name: Name, ...args: Parameters<LuaApi[Name]>): LuaResult<Name>;
  /** Calls a function that answers later, and gives what it passes to `done`. */
  wait<Name extends Deferred>(name: Name, ...args: Parameters<LuaApi[Name]>): LuaResult<Name>;
  /** Calls a function without waiting for it. */
  send<Name extends Immediate>(name: Name, ...args: Parameters<LuaApi[Name]>): void;
  show(view: View): void;
}
